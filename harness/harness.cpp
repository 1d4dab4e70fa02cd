#include "harness/harness.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "formats/text/collect.hpp"
#include "harness/runner/coverage.hpp"
#include "harness/runner/run_cases.hpp"
#include "harness/runner/shared_reads.hpp"
#include "harness/survey/survey.hpp"
#include "harness/writes/permission.hpp"

namespace pinproof::harness {
namespace {

/// Whether the contract requires something different at the two times.
bool requirements_change_between(const Contract& contract, Instant start, Instant end) {
  const bool has_daily_range = contract.versions.supported.ends_today() ||
                               std::ranges::any_of(contract.majors, &VersionSet::ends_today, &Major::supported);
  if (has_daily_range && date_of(start) != date_of(end)) return true;
  return std::ranges::any_of(contract.deprecations, [&](const Deprecation& deprecation) {
    return deprecation.is_announced(start) != deprecation.is_announced(end) ||
           deprecation.has_reached_sunset(start) != deprecation.has_reached_sunset(end);
  });
}

std::vector<reports::Removal> planned_removals(const Contract& contract, Instant now) {
  return collect(contract.deprecations, [&](const Deprecation& deprecation) {
    const auto announced = deprecation.announced.value_or(std::min(now, deprecation.sunset.value_or(now)));
    return reports::Removal{contract.subject_with_prefix(deprecation), announced, deprecation.sunset,
                            deprecation.successor};
  });
}

reports::Report check_once(const Contract& contract, const Options& options, const std::vector<Scenario>& scenarios,
                           const Connect& connect, Traffic& traffic) {
  reports::Report report{.command = "check", .contract = contract.name, .target = options.target.url()};
  TargetInfo info(contract, options, options.traffic.timer.now());
  // Checked before any request is sent. `plan` checks again, with the versions that the survey found.
  enforce_scenario_limits(scenarios, info);
  try {
    Client client(connect(), traffic);
    const auto first_responses = survey(info, client);
    report.time = info.now();
    report.notes = info.notes;
    report.removals = planned_removals(contract, info.now());
    run_cases(info, plan(scenarios, info), first_responses, client, connect, report);
    if (!traffic.stopped()) report_coverage(info, report);
    if (options.compare) options.compare(info, client, report);
  } catch (const Stopped& stopped) {
    traffic.stop(stopped);
  }
  if (const auto stopped = traffic.stopped()) report.results.push_back(result_of(*stopped));
  return report;
}

}  // namespace

reports::Result result_of(const Stopped& stopped) {
  const auto id = fmt::format("target/{}", stopped.cause());
  return {.id = id,
          .scenario = id,
          .requirement = "The target can be checked.",
          .status = reports::Status::error,
          .reason = stopped.what()};
}

reports::Report check(const Contract& contract, const Options& options, const Connect& connect) {
  const auto scenarios = load_scenarios(&contract, options);
  Traffic traffic(options.traffic);
  const auto start = traffic.elapsed();
  auto report = check_once(contract, options, scenarios, connect, traffic);

  // Midnight or a sunset in mid-run makes a correct target look wrong. Date may lag the server's clock a little.
  constexpr std::chrono::seconds lag{2};
  const auto summary = reports::summarize(report);
  if (summary.failed + summary.warned > 0 && !traffic.stopped() &&
      requirements_change_between(contract, *report.time, traffic.now() + lag)) {
    traffic.wait(lag, true);
    report = check_once(contract, options, scenarios, connect, traffic);
  }
  report.duration = std::chrono::duration_cast<std::chrono::milliseconds>(traffic.elapsed() - start);
  report.requests = traffic.requests();
  if (auto note = traffic.note_on_repeats()) report.notes.push_back(std::move(*note));
  return report;
}

std::vector<PlannedRequest> planned_requests(const Contract& contract, const Options& options) {
  const auto scenarios = load_scenarios(&contract, options);
  TargetInfo info(contract, options, options.traffic.timer.now());
  survey_without_requests(info);
  std::vector<PlannedRequest> requests;
  std::map<const Endpoint*, SharedReads> reads;
  for (const auto& planned : plan(scenarios, info)) {
    auto* shared = planned.shared_endpoint() != nullptr ? &reads[planned.shared_endpoint()] : nullptr;
    if (shared != nullptr) shared->rewind();
    const auto add = [&](const PreparedRequest& prepared) {
      if (shared != nullptr && shared->take(prepared.request) != nullptr) return;
      if (shared != nullptr) shared->keep({prepared});
      requests.push_back({planned.id, prepared.request});
    };
    try {
      if (!planned.expansion.skip_reason.empty()) continue;
      for (const auto& step : planned.scenario->steps) {
        expand(step.for_each, {planned.expansion.scope}, [&](const Expansion& expansion) {
          const auto call =
              expansion.skip_reason.empty() ? make_call(step.send, expansion.scope, nullptr) : std::nullopt;
          for (int round = 0; call && round < step.repeat; ++round) add(permit(info, *call, planned.scenario->builtin));
        });
      }
    } catch (const Skipped&) {
      continue;  // A real run would skip the rest of the case too.
    }
  }
  return requests;
}

}  // namespace pinproof::harness
