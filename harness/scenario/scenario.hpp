#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "harness/assertions/assertion.hpp"
#include "harness/scenario/features.hpp"
#include "harness/scenario/send.hpp"
#include "harness/sets/set.hpp"
#include "reports/result.hpp"

namespace pinproof::harness {

/// One entry of a `for_each`: a variable, and a named set or the scenario's own values.
struct Loop {
  std::string variable;
  const Set* set = nullptr;
  std::vector<std::string> values;
};

struct Capture {
  std::string name;
  FieldLocation location;
};

struct Step {
  /// Later steps use this name to refer to the step's responses. May be empty.
  std::string name;
  std::vector<Loop> for_each;
  int repeat = 1;
  bool concurrent = false;
  /// A control step is not evidence. If it fails, the case is skipped.
  bool control = false;
  Send send;
  std::vector<Check> checks;
  std::vector<Capture> captures;
};

/// One document of a scenario file: either steps, or checks on every response of the run (a "watcher").
struct Scenario {
  std::string id;
  std::string requirement;
  /// What to change in the contract if a failure is the contract's mistake. May be empty.
  std::string hint;
  reports::Level level = reports::Level::must;
  /// The scenario applies if at least one feature of each group is present, and no feature of `unless` is.
  std::vector<std::vector<const Feature*>> needs;
  std::vector<const Feature*> unless;
  std::vector<Loop> for_each;
  /// No other request is sent while the scenario runs.
  bool exclusive = false;
  /// A read may get the response that another such scenario has had for the same request.
  bool shares_reads = false;
  std::vector<Step> steps;
  /// Sent after the steps, even if a step failed.
  std::vector<Send> finally;

  std::vector<Check> every_response;
  /// Globs of the scenarios whose responses a watcher needs. If --only omits them, they run without being reported.
  std::vector<std::string> traffic_from;

  bool builtin = false;
  Place place;

  bool is_watcher() const { return !every_response.empty(); }
  /// Whether other scenarios must wait while this one runs.
  bool runs_alone() const { return exclusive || std::ranges::any_of(steps, &Step::concurrent); }
  /// Whether the scenario applies to the API as a whole, or to one of its groups.
  bool applies_to(const Contract& contract, const Options& options) const;
  /// Whether it applies to the endpoint that a `for_each` has bound. True if there is none.
  bool applies_in(const Scope& scope) const;
};

/// Reads one document. If the scenario applies to the given contract, the names that it uses must exist in that
/// contract. Throws InputError.
Scenario read_scenario(const Node& document, const ContractIndex* index, const Options& options);

/// The built-in scenarios, then those of the contract, which may be null, and of the options. Throws InputError.
std::vector<Scenario> load_scenarios(const Contract* contract, const Options& options);

}  // namespace pinproof::harness
