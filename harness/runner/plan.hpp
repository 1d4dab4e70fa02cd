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
  /// False if it runs only to give a selected watcher its traffic.
  bool reported = true;
};

/// The cases that apply and are selected, in the order of the report.
/// Throws InputError for a glob that matches nothing, or for too many cases or requests.
std::vector<Case> plan(const std::vector<Scenario>& scenarios, const TargetInfo& info);

/// A result with all that is known before anything is sent.
reports::Result blank_result(const Case& planned);

}  // namespace pinproof::harness
