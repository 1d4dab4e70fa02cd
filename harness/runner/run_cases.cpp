#include "harness/runner/run_cases.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <map>
#include <mutex>

#include <fmt/format.h>

#include "harness/runner/attempt.hpp"

namespace pinproof::harness {
namespace {

/// If built-in checks fail only because the target rejects a whole version, the first stays a failure. The others
/// become skips that refer to it.
void fold_rejected_versions(const std::vector<Case>& cases, const RejectedVersions& rejected_versions,
                            std::vector<CaseOutcome>& outcomes) {
  std::map<VersionRejection, std::string> reported_by;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    auto& [result, rejection, notes, causes] = outcomes[i];
    if (!result || result->status != reports::Status::fail || !cases[i].scenario->builtin) continue;
    if (!rejection || !rejected_versions.explains(*rejection)) continue;
    const auto [first, is_new] = reported_by.emplace(*rejection, result->id);
    if (is_new) continue;
    result =
        skipped_result(cases[i], fmt::format("the target rejects every request at {}, as {} reports; fix that first",
                                             rejection->version.text, first->second));
  }
}

/// Gives each finding the one of its possible causes that explains the most findings.
void choose_causes(std::vector<CaseOutcome>& outcomes) {
  std::map<std::string, int> findings;
  for (auto& outcome : outcomes) {
    if (!outcome.result || !reports::is_finding(*outcome.result)) outcome.causes.clear();
    for (const auto& cause : outcome.causes) ++findings[cause];
  }
  for (auto& outcome : outcomes) {
    const auto best = std::ranges::max_element(outcome.causes, {}, [&](const std::string& it) { return findings[it]; });
    if (best != outcome.causes.end() && findings[*best] > 1) outcome.result->cause = *best;
  }
}

using ResponsesByEndpoint = std::multimap<const Endpoint*, const Exchange*>;

/// Only successes, because the survey may have met a record that was being deleted.
SharedReads reads_from_survey(const ResponsesByEndpoint& surveyed, const Endpoint* endpoint) {
  SharedReads reads;
  if (endpoint == nullptr) return reads;
  for (auto [it, end] = surveyed.equal_range(endpoint); it != end; ++it) {
    if (auto* read = it->second->succeeded() ? reads.keep(*it->second) : nullptr) read->is_watched = true;
  }
  return reads;
}

}  // namespace

void run_cases(const TargetInfo& info, const std::vector<Case>& cases, const std::vector<Exchange>& first_responses,
               Client& client, const Connect& connect, reports::Report& report) {
  std::vector<const Case*> watchers;
  std::vector<const Case*> queue;
  for (const auto& planned : cases) (planned.scenario->is_watcher() ? watchers : queue).push_back(&planned);
  const auto alone = std::ranges::stable_partition(queue, [](const Case* it) { return !it->scenario->runs_alone(); });
  const auto groups = group_by_shared_reads(queue);
  const auto concurrent = groups.size() - alone.size();

  const WatcherResults blank(watchers);
  auto first = blank.fresh();
  ResponsesByEndpoint surveyed;
  for (const auto& exchange : first_responses) {
    surveyed.emplace(exchange.intent.endpoint, &exchange);
    first.observe(exchange);
    first.rejected_versions.note(info, exchange);
    if (info.options.selection.is_whole()) info.coverage.note_response(info, exchange, false);
  }
  WatcherMerger merger(std::move(first));

  auto& traffic = client.traffic();
  std::vector<CaseOutcome> outcomes(cases.size());
  WriteHistory writes;
  std::mutex progress_mutex;
  std::size_t done = 0;
  const auto run_at = [&](std::size_t position, Client& own_client) {
    auto reads = reads_from_survey(surveyed, groups[position].front()->shared_endpoint());
    auto watched_in_group = blank.fresh();
    for (const auto* planned : groups[position]) {
      if (traffic.stopped()) break;
      auto watched = blank.fresh();
      outcomes[planned - cases.data()] = run_case(*planned, own_client, watched, writes, reads);
      watched_in_group.merge(std::move(watched));
      const std::scoped_lock lock(progress_mutex);
      info.options.on_progress(++done, queue.size());
    }
    merger.submit(position, std::move(watched_in_group));
  };

  std::atomic<std::size_t> next = 0;
  const auto work = [&](Client& own_client) {
    for (auto position = next++; position < concurrent; position = next++) run_at(position, own_client);
  };
  std::vector<std::future<void>> others;
  while (others.size() + 1 < std::min<std::size_t>(traffic.concurrency(), concurrent)) {
    others.push_back(std::async(std::launch::async, [&] {
      Client own_client(connect(), traffic);
      work(own_client);
    }));
  }
  work(client);
  for (auto& other : others) other.get();
  for (auto position = concurrent; position < groups.size(); ++position) run_at(position, client);

  auto watched = std::move(merger).finish();
  for (std::size_t i = 0; i < cases.size(); ++i) {
    if (cases[i].scenario->is_watcher()) outcomes[i] = watched.take_outcome(cases[i]);
    if (!cases[i].reported) outcomes[i].result.reset();
  }
  fold_rejected_versions(cases, watched.rejected_versions, outcomes);
  choose_causes(outcomes);
  for (auto& outcome : outcomes) {
    if (outcome.result) report.results.push_back(std::move(*outcome.result));
    std::ranges::move(outcome.notes, std::back_inserter(report.notes));
  }
}

}  // namespace pinproof::harness
