#include "harness/harness.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "harness/run/ids.hpp"
#include "harness/run/run_cases.hpp"
#include "harness/snapshot/drift.hpp"
#include "harness/survey/survey.hpp"
#include "harness/wire/exclusions.hpp"
#include "harness/writes/permission.hpp"

namespace pinproof::harness {
namespace {

/// Whether what the contract promises is different at the two times.
bool promises_turn_between(const Contract& contract, Instant start, Instant end) {
  const auto grows_daily = [](const VersionSet& set) { return set.is_date_range() && !set.last_day; };
  const bool has_daily_range =
      grows_daily(contract.versions.supported) || std::ranges::any_of(contract.majors, grows_daily, &Major::supported);
  if (has_daily_range && date_of(start) != date_of(end)) return true;
  return std::ranges::any_of(contract.deprecations, [&](const Deprecation& deprecation) {
    return deprecation.is_announced(start) != deprecation.is_announced(end) ||
           deprecation.is_over(start) != deprecation.is_over(end);
  });
}

std::vector<reports::Removal> removals_of(const Contract& contract, Instant now) {
  std::vector<reports::Removal> removals;
  const auto* path = contract.selector(Selector::Kind::path);
  for (const auto& deprecation : contract.deprecations) {
    auto subject = deprecation.subject();
    if (const auto* route = contract.route(deprecation.route);
        route != nullptr && path != nullptr && deprecation.only_under) {
      subject = fmt::format("{} {}{}", route->method, path->spelling.around(*deprecation.only_under), route->path.text);
    }
    removals.push_back({std::move(subject),
                        deprecation.announced.value_or(std::min(now, deprecation.sunset.value_or(now))),
                        deprecation.sunset, deprecation.successor});
  }
  return removals;
}

reports::Result result_of(const Stopped& stopped) {
  const auto id = fmt::format("target/{}", stopped.cause());
  return {.id = id,
          .scenario = id,
          .requirement = "The target can be judged.",
          .status = reports::Status::error,
          .reason = stopped.what()};
}

/// One shard makes the comparison for all.
void add_drift(const Facts& facts, Client& client, reports::Report& report) {
  const auto& [only, skip, shard, shards] = facts.options.selection;
  const auto may_select = [](const std::string& glob) {
    return glob.starts_with(drift_topic) || glob.starts_with('*');
  };
  if (!facts.options.against || shard != 1 || any_selects(skip, drift_topic)) return;
  if (!only.empty() && std::ranges::none_of(only, may_select)) return;
  const auto& [written, policy] = *facts.options.against;
  const auto before = as_recorded(written, facts.index);
  const auto recording = record_again(facts, client, before);
  for (auto& result : judge_drift(before, recording, policy, facts)) {
    if (any_selects(skip, result.id) || (!only.empty() && !any_selects(only, result.id))) continue;
    report.results.push_back(std::move(result));
  }
}

reports::Report check_once(const Contract& contract, const Options& options, const std::vector<Scenario>& scenarios,
                           const Connect& connect, Traffic& traffic) {
  reports::Report report{.command = "check", .contract = contract.name, .target = options.target.url()};
  Facts facts(contract, options, system_now());
  // Before anything is sent. The plan counts again, with what the survey has found.
  refuse_vast_scenarios(scenarios, facts);
  try {
    Client client(connect(), traffic);
    const auto first_responses = survey(facts, client);
    report.time = facts.now();
    report.notes = facts.notes;
    report.removals = removals_of(contract, facts.now());
    run_cases(facts, plan(scenarios, facts), first_responses, client, connect, report);
    add_drift(facts, client, report);
  } catch (const Stopped& stopped) {
    traffic.stop(stopped);
  }
  if (const auto stopped = traffic.stopped()) report.results.push_back(result_of(*stopped));
  return report;
}

}  // namespace

reports::Report check(const Contract& contract, const Options& options, const Connect& connect) {
  const auto scenarios = load_scenarios(&contract, options);
  Traffic traffic(options.traffic);
  const auto start = traffic.elapsed();
  auto report = check_once(contract, options, scenarios, connect, traffic);

  // Midnight or a sunset in mid-run makes a correct target look wrong. Date may lag the server's clock a little.
  constexpr std::chrono::seconds lag{2};
  const auto summary = reports::summarize(report);
  if (summary.failed + summary.warned > 0 && !traffic.stopped() &&
      promises_turn_between(contract, *report.time, traffic.latest_time().value_or(system_now()) + lag)) {
    traffic.wait(lag, true);
    report = check_once(contract, options, scenarios, connect, traffic);
  }
  report.duration = std::chrono::duration_cast<std::chrono::milliseconds>(traffic.elapsed() - start);
  report.requests = traffic.requests();
  if (auto note = traffic.note_on_repeats()) report.notes.push_back(std::move(*note));
  return report;
}

SnapshotOutcome take_snapshot(const Contract& contract, const Options& options, const Connect& connect) {
  SnapshotOutcome outcome{.report = {.command = "snapshot", .contract = contract.name, .target = options.target.url()}};
  Traffic traffic(options.traffic);
  Facts facts(contract, options, system_now());
  try {
    Client client(connect(), traffic);
    survey(facts, client);
    outcome.report.notes = notes_on_exclusions(facts);
    auto recording = record(facts, client);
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

std::vector<PlannedRequest> rehearse(const Contract& contract, const Options& options) {
  const auto scenarios = load_scenarios(&contract, options);
  Facts facts(contract, options, system_now());
  survey_on_paper(facts);
  std::vector<PlannedRequest> requests;
  for (const auto& planned : plan(scenarios, facts)) {
    try {
      if (!planned.expansion.obstacle.empty()) continue;
      for (const auto& step : planned.scenario->steps) {
        expand(step.for_each, {planned.expansion.scope}, [&](const Expansion& expansion) {
          const auto call = expansion.obstacle.empty() ? make_call(step.send, expansion.scope, nullptr) : std::nullopt;
          if (call)
            requests.insert(requests.end(), step.repeat,
                            {planned.id, permit(facts, *call, planned.scenario->builtin).request});
        });
      }
    } catch (const Skipped&) {
      continue;  // A real run would skip the rest of the case too.
    }
  }
  return requests;
}

std::vector<ScenarioSummary> builtin_scenarios() {
  std::vector<ScenarioSummary> summaries;
  for (const auto& scenario : load_scenarios(nullptr, {})) {
    summaries.push_back({scenario.id, scenario.level, scenario.requirement});
  }
  return summaries;
}

}  // namespace pinproof::harness
