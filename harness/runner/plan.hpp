#pragma once

#include <string>
#include <vector>

#include "harness/runner/expansion.hpp"

namespace pinproof::harness {

/// One scenario over one combination of its `for_each`. It gives one result.
struct Case {
  const Scenario* scenario;
  Expansion expansion;
  std::string id;
  /// False if the case runs only to produce responses for a selected watcher.
  bool reported = true;

  /// The endpoint whose responses the case shares with other cases. Null if it shares none.
  const Endpoint* shared_endpoint() const {
    return scenario->shares_reads ? expansion.scope.bound_endpoint() : nullptr;
  }
};

/// The cases that apply and are selected, in the order of the report.
/// Throws InputError for a glob that matches nothing, or for too many cases or requests.
std::vector<Case> plan(const std::vector<Scenario>& scenarios, const TargetInfo& info);

/// A result with the fields that are known before any request is sent.
reports::Result blank_result(const Case& planned);
reports::Result skipped_result(const Case& planned, std::string reason);

}  // namespace pinproof::harness
