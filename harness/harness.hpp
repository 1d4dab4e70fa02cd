#pragma once

#include <string>
#include <vector>

#include "contract/contract.hpp"
#include "harness/client/client.hpp"
#include "reports/result.hpp"

namespace pinproof::harness {

/// Checks the target against the contract. Any behaviour of the target becomes a result, never an exception. Throws
/// InputError for a mistake in a scenario or a glob that matches nothing.
reports::Report check(const Contract& contract, const Options& options, const Connect& connect);

/// The error result of a run that had to stop.
reports::Result result_of(const Stopped& stopped);

struct PlannedRequest {
  std::string case_id;
  HttpRequest request;
};
/// The requests that `check` would send. The target is not contacted, so record ids stay as `{id}`.
std::vector<PlannedRequest> planned_requests(const Contract& contract, const Options& options);

}  // namespace pinproof::harness
