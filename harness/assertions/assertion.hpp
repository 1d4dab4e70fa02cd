#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "formats/document.hpp"
#include "harness/sets/set.hpp"
#include "harness/survey/facts.hpp"
#include "harness/wire/seen.hpp"

namespace pinproof::harness {

struct Verdict {
  enum class Kind {
    held,
    broken,
    /// The promise applies, and the response shows nothing either way.
    unproven,
    /// The promise does not apply to this contract or this response.
    moot,
  };

  Kind kind = Kind::moot;
  std::string expected;
  /// For `unproven`, the reason and how to lift it.
  std::string got;
  std::vector<std::string> differences;
};

Verdict held(std::string expected);
Verdict broken(std::string expected, std::string got, std::vector<std::string> differences = {});
Verdict held_if(bool holds, std::string expected, std::string got);
Verdict unproven(std::string reason);
inline Verdict moot() { return {}; }

/// The responses of a scenario's named steps.
using Earlier = std::map<std::string, std::vector<Seen>, std::less<>>;

/// One response, and all that an assertion may consult about it.
struct Trial {
  const Contract& contract;
  const Facts& facts;
  const Scope& scope;
  const Seen& seen;
  const Earlier& earlier;

  /// The version that a text of the scenario names. Throws Skipped if it names none.
  Version version(const std::string& text) const;
};

using Check = std::function<Verdict(const Trial&)>;
/// Runs the check. One that cannot be made is unproven.
Verdict judge(const Check& check, const Trial& trial);

/// A key of `expect`.
struct Assertion {
  enum class Argument { own, template_text, earlier_step };

  std::string name;
  /// Reads the argument, and adds a check for each thing that it asks. Throws InputError.
  std::function<void(const Node& argument, std::vector<Check>& checks)> compile;
  Argument argument = Argument::own;
};

/// An assertion whose argument is a text with placeholders.
Assertion with_text(std::string name, Verdict (*decide)(const Trial&, const std::string& text));
/// An assertion that compares the response with those of the earlier step that its argument names.
Assertion with_earlier(std::string name, Verdict (*decide)(const Trial&, const std::vector<Seen>& earlier));

/// A value of `holds`: a promise whose details the contract and the request settle.
struct Invariant {
  std::string name;
  Verdict (*decide)(const Trial&);
};

struct Vocabulary {
  std::vector<Assertion> assertions;
  std::vector<Invariant> invariants;
};

const Vocabulary& vocabulary();

// A file for each topic.
Vocabulary value_vocabulary();
Vocabulary resolution_vocabulary();
Vocabulary discovery_vocabulary();
Vocabulary shape_vocabulary();
Vocabulary comparison_vocabulary();
Vocabulary lifecycle_vocabulary();
Vocabulary error_vocabulary();
Vocabulary http_vocabulary();

/// "Name: value", or "no Name header".
std::string shown_header(const Seen& seen, std::string_view name);
/// The status, with the error's code if the contract says where that is.
std::string shown_status(const Contract& contract, const Seen& seen);

}  // namespace pinproof::harness
