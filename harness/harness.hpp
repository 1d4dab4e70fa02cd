#pragma once

#include <string>
#include <vector>

#include "contract/contract.hpp"
#include "harness/client/connection.hpp"
#include "harness/options.hpp"
#include "reports/result.hpp"

namespace pinproof::harness {

/// Judges the target by the contract. Whatever the target does becomes a result.
/// Throws InputError for a mistake in a scenario or a glob that matches nothing.
reports::Report check(const Contract& contract, const Options& options, const Connect& connect);

/// The one error of a run that could not go on.
reports::Result result_of(const Stopped& stopped);

struct PlannedRequest {
  std::string case_id;
  HttpRequest request;
};
/// What `check` would send, as far as that can be told without asking the target: ids keep their braces.
std::vector<PlannedRequest> rehearse(const Contract& contract, const Options& options);

struct ScenarioSummary {
  std::string id;
  reports::Level level;
  std::string requirement;
};
std::vector<ScenarioSummary> builtin_scenarios();

}  // namespace pinproof::harness
