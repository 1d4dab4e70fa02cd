#include <algorithm>

#include "harness/runner/attempt.hpp"
#include "harness/survey/deleted_records.hpp"

namespace pinproof::harness {
namespace {

/// Picks other records in place of those that were deleted during the attempt. False if none was deleted.
bool replace_deleted_records(const TargetInfo& info, Client& client, Attempt& attempt) {
  try {
    const auto is_replaced = [&](const auto& use) { return replace_deleted_record(info, client, use.second); };
    return std::ranges::count_if(attempt.rejected_samples, is_replaced) > 0;
  } catch (const Stopped& stopped) {
    client.traffic().stop(stopped);
    attempt.outcome.result.reset();
    return false;
  }
}

bool needs_another_attempt(const Case& planned, Client& client, WatcherResults& watched, Attempt& attempt,
                           AttemptHistory& history) {
  if (attempt.lost_write_step != nullptr) {
    history.lost_write_steps.push_back(attempt.lost_write_step);
    return attempt.is_repeatable && history.lost_write_steps.size() < most_lost_writes;
  }
  if (attempt.is_mark_rejected) {
    history.reach = history.reach == Mark::Reach::all_text ? Mark::Reach::names_and_keys : Mark::Reach::nothing;
  }
  auto& result = attempt.outcome.result;
  const bool has_passed = result && result->status == reports::Status::pass;
  if (has_passed || !replace_deleted_records(planned.expansion.scope.info(), client, attempt)) {
    return attempt.is_mark_rejected;
  }
  watched = watched.fresh();
  result = skipped_result(planned, records_keep_disappearing);
  return attempt.is_repeatable && history.replaced_records++ < most_replaced_records;
}

}  // namespace

CaseOutcome run_case(const Case& planned, Client& client, WatcherResults& watched, WriteHistory& writes,
                     SharedReads& reads) {
  AttemptHistory history;
  if (const auto* endpoint = planned.expansion.scope.bound_endpoint()) {
    const auto accepted = writes.accepted_reach.find(endpoint->resource);
    if (accepted != writes.accepted_reach.end()) history.reach = accepted->second;
  }
  std::vector<std::string> notes;
  for (reads.rewind();; watched = watched.fresh()) {
    auto attempt = run_attempt(planned, client, watched, history, writes, reads);
    std::ranges::move(attempt.outcome.notes, std::back_inserter(notes));
    if (needs_another_attempt(planned, client, watched, attempt, history)) {
      reads.clear();
      continue;
    }
    attempt.outcome.notes = std::move(notes);
    return std::move(attempt.outcome);
  }
}

}  // namespace pinproof::harness
