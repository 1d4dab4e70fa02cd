#pragma once

#include <optional>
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
  /// By which later steps refer to its responses. May be empty.
  std::string name;
  std::vector<Loop> for_each;
  int repeat = 1;
  bool at_once = false;
  /// It sets the stage: what it expects is no evidence, and if that does not hold the case is skipped.
  bool control = false;
  Send send;
  std::vector<Check> checks;
  std::vector<Capture> captures;
};

/// A scenario file's document: either steps, or checks that every response of the run must pass.
struct Scenario {
  std::string id;
  std::string requirement;
  reports::Level level = reports::Level::must;
  /// It applies if, of each group, one feature is there, and none of `unless` is.
  std::vector<std::vector<const Feature*>> needs;
  std::vector<const Feature*> unless;
  std::vector<Loop> for_each;
  /// Nothing else is sent while it runs.
  bool alone = false;
  std::vector<Step> steps;
  /// Sent afterwards, however the steps ended.
  std::vector<Send> finally;

  std::vector<Check> every_response;
  /// Globs of the scenarios whose traffic it needs. They run unreported when --only leaves them out.
  std::vector<std::string> provoked_by;

  bool builtin = false;
  Place place;

  bool is_watcher() const { return !every_response.empty(); }
  bool applies_to(const Contract& contract, const Options& options) const;
};

/// Reads one document. If a contract is given and the scenario applies to it, the names that it uses must be there.
/// Throws InputError.
Scenario read_scenario(const Node& document, const ContractIndex* index, const Options& options);

/// The built-in scenarios, then those of the contract and of the options. Throws InputError.
std::vector<Scenario> load_scenarios(const Contract* contract, const Options& options);

}  // namespace pinproof::harness
