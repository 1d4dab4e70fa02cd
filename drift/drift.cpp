#include "drift/drift.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "drift/results.hpp"
#include "harness/requests/exclusions.hpp"
#include "harness/runner/ids.hpp"
#include "harness/survey/survey.hpp"

namespace pinproof::drift {
namespace {

/// One shard makes the comparison for all.
void add_drift(const Snapshot& written, const compat::Policy& policy, const TargetInfo& info, Client& client,
               reports::Report& report) {
  const auto& [only, skip, shard, shards] = info.options.selection;
  const auto may_select = [](const std::string& glob) {
    return glob.starts_with(drift_topic) || glob.starts_with('*');
  };
  if (shard != 1 || any_selects(skip, drift_topic)) return;
  if (!only.empty() && std::ranges::none_of(only, may_select)) return;
  const auto before = as_recorded(written, info.index);
  const auto recording = record_again(info, client, before);
  for (auto& result : judge_drift(before, recording, policy, info)) {
    if (any_selects(skip, result.id) || (!only.empty() && !any_selects(only, result.id))) continue;
    report.results.push_back(std::move(result));
  }
}

}  // namespace

SnapshotOutcome take_snapshot(const Contract& contract, const Options& options, const Connect& connect) {
  SnapshotOutcome outcome{.report = {.command = "snapshot", .contract = contract.name, .target = options.target.url()}};
  Traffic traffic(options.traffic);
  TargetInfo info(contract, options, options.traffic.timer.now());
  try {
    Client client(connect(), traffic);
    survey(info, client);
    outcome.report.notes = notes_on_exclusions(info);
    auto recording = record(info, client);
    if (auto note = traffic.note_on_repeats()) outcome.report.notes.push_back(std::move(*note));
    for (const auto& [question, reason] : recording.unasked) {
      outcome.report.notes.push_back(fmt::format("{} is left out: {}", question, reason));
    }
    outcome.snapshot = std::move(recording.snapshot);
  } catch (const Stopped& stopped) {
    outcome.report.results.push_back(result_of(stopped));
  }
  outcome.report.requests = traffic.requests();
  return outcome;
}

void compare_with(Snapshot snapshot, compat::Policy policy, Options& options) {
  options.compare = std::bind_front(add_drift, std::move(snapshot), std::move(policy));
}

}  // namespace pinproof::drift
