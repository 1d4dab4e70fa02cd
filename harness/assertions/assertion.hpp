#pragma once

#include <functional>
#include <string>
#include <vector>

#include "formats/document/document.hpp"
#include "harness/assertions/earlier.hpp"
#include "harness/requests/exchange.hpp"
#include "harness/sets/set.hpp"
#include "harness/survey/target_info.hpp"

namespace pinproof::harness {

struct Verdict {
  enum class Kind {
    passed,
    failed,
    /// The promise applies, and the response shows nothing either way.
    inconclusive,
    /// The promise does not apply to this contract or this response.
    not_applicable,
  };

  Kind kind = Kind::not_applicable;
  std::string expected;
  /// For `unproven`, the reason and how to lift it.
  std::string got;
  std::vector<std::string> differences;
};

Verdict passed(std::string expected);
Verdict failed(std::string expected, std::string got, std::vector<std::string> differences = {});
Verdict pass_if(bool holds, std::string expected, std::string got);
/// `got` is the lead and how many differences there are, as in "a body with 2 differences".
Verdict pass_unless(std::vector<std::string> differences, std::string expected, std::string_view lead = {});
Verdict inconclusive(std::string reason);
inline Verdict not_applicable() { return {}; }

/// One response, and all that an assertion may consult about it.
struct AssertionContext {
  const Contract& contract;
  const TargetInfo& info;
  const Scope& scope;
  const Exchange& exchange;
  const Earlier& earlier;

  /// The version that a text of the scenario names. Throws Skipped if it names none.
  Version version(const std::string& text) const;
};

using Check = std::function<Verdict(const AssertionContext&)>;
/// Runs the check. One that cannot be made is unproven.
Verdict judge(const Check& check, const AssertionContext& context);

/// A key of `expect`.
struct Assertion {
  enum class Argument { own, template_text, earlier_step };

  std::string name;
  /// Reads the argument, and adds a check for each thing that it asks. Throws InputError.
  std::function<void(const Node& argument, std::vector<Check>& checks)> compile;
  Argument argument = Argument::own;
};

/// An assertion whose argument is a text with placeholders.
Assertion with_text(std::string name, Verdict (*decide)(const AssertionContext&, const std::string& text));
/// An assertion that compares the response with the first of the earlier step that its argument names.
Assertion with_earlier(std::string name, Verdict (*decide)(const AssertionContext&, const Exchange& earlier));

/// A value of `holds`: a promise whose details the contract and the request settle.
struct Invariant {
  std::string name;
  Verdict (*decide)(const AssertionContext&);
};

struct Vocabulary {
  std::vector<Assertion> assertions;
  std::vector<Invariant> invariants;
};

const Vocabulary& vocabulary();

// A file for each topic. A new assertion or invariant is a function there, and a line in the table at its end.
Vocabulary value_vocabulary();
Vocabulary resolution_vocabulary();
Vocabulary discovery_vocabulary();
Vocabulary shape_vocabulary();
Vocabulary comparison_vocabulary();
Vocabulary lifecycle_vocabulary();
Vocabulary error_vocabulary();
Vocabulary http_vocabulary();

/// The entry of a table that the node names. Throws InputError, suggesting the nearest.
template <typename Entry>
const Entry& choose_by_name(const Node& node, std::string_view what, const std::vector<Entry>& entries) {
  for (const auto& entry : entries) {
    if (entry.name == node.as_text()) return entry;
  }
  std::vector<std::string> names;
  names.reserve(entries.size());
  for (const auto& entry : entries) names.push_back(entry.name);
  return entries[node.as_choice(what, names)];
}

/// "Name: value", or "no Name header".
std::string shown_header(const Exchange& exchange, std::string_view name);
/// The status, with the error's code if the contract says where that is.
std::string shown_status(const Contract& contract, const Exchange& exchange);

}  // namespace pinproof::harness
