#pragma once

#include <string>
#include <vector>

#include "harness/scenario/scenario.hpp"

namespace pinproof::harness {

/// A scope for each combination of the items of some loops.
struct Expansion {
  Scope scope;
  std::vector<std::string> labels;
  /// Of the innermost item that has one.
  Place place;
  std::string obstacle;
};
/// Throws InputError, at `blame`, past a limit far above real use.
std::vector<Expansion> expand(const std::vector<Loop>& loops, const Scope& outer, const Place& blame);

/// One scenario over one combination of its `for_each`. It gives one result.
struct Case {
  const Scenario* scenario;
  Expansion expansion;
  std::string id;
  /// False if it runs only to give a selected watcher its traffic.
  bool reported = true;
};

/// The cases that apply and are selected, in the order of the report.
/// Throws InputError for a glob that matches nothing.
std::vector<Case> plan(const std::vector<Scenario>& scenarios, const Facts& facts);

/// A result with all that is known before anything is sent.
reports::Result blank_result(const Case& planned);

}  // namespace pinproof::harness
