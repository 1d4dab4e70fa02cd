#include "drift/drift.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "drift/results.hpp"
#include "harness/requests/exclusions.hpp"
#include "harness/runner/ids.hpp"
#include "harness/survey/survey.hpp"

namespace pinproof::drift {
namespace {

/// Only the first shard makes the comparison.
void add_drift_results(const Snapshot& snapshot, const compat::Policy& policy, const TargetInfo& info, Client& client,
                       reports::Report& report) {
  const auto& [only, skip, shard, shards] = info.options.selection;
  const auto may_select = [](const std::string& glob) {
    return glob.starts_with(harness::drift_topic) || glob.starts_with('*');
  };
  if (shard != 1 || harness::any_selects(skip, harness::drift_topic)) return;
  if (!only.empty() && std::ranges::none_of(only, may_select)) return;
  const auto before = normalize_snapshot(snapshot, info.index);
  const auto recording = record_again(info, client, before);
  for (auto& result : judge_drift(before, recording, policy, info)) {
    if (harness::any_selects(skip, result.id) || (!only.empty() && !harness::any_selects(only, result.id))) continue;
    report.results.push_back(std::move(result));
  }
}

}  // namespace

SnapshotOutcome take_snapshot(const Contract& contract, const harness::Options& options,
                              const harness::Connect& connect) {
  SnapshotOutcome outcome{.report = {.command = "snapshot", .contract = contract.name, .target = options.target.url()}};
  harness::Traffic traffic(options.traffic);
  TargetInfo info(contract, options, options.traffic.timer.now());
  try {
    Client client(connect(), traffic);
    harness::survey(info, client);
    outcome.report.notes = harness::notes_on_exclusions(info);
    auto recording = record(info, client);
    if (auto note = traffic.note_on_repeats()) outcome.report.notes.push_back(std::move(*note));
    for (const auto& [request, omission] : recording.omitted) {
      outcome.report.notes.push_back(fmt::format("{} is not in the snapshot: {}", request, omission.reason));
    }
    outcome.snapshot = std::move(recording.snapshot);
  } catch (const harness::Stopped& stopped) {
    outcome.report.results.push_back(harness::result_of(stopped));
  }
  outcome.report.requests = traffic.requests();
  return outcome;
}

void compare_with(Snapshot snapshot, compat::Policy policy, harness::Options& options) {
  options.compare = std::bind_front(add_drift_results, std::move(snapshot), std::move(policy));
}

}  // namespace pinproof::drift
