#pragma once

#include <functional>
#include <string>
#include <vector>

#include "formats/document/document.hpp"
#include "harness/sets/set.hpp"

namespace pinproof::harness {

/// The conditions on one header or JSON value: a plain value, or a mapping such as `{matches: ^v}`.
class Matcher {
 public:
  /// A header has only text, so `1.10` there is not a number.
  enum class Subject { header, json };

  struct Condition {
    /// For messages. May contain placeholders.
    std::string clause;
    std::function<bool(const Json&, const Scope&)> is_met;
  };

  /// Throws InputError.
  Matcher(const Node& node, Subject subject);

  /// `value` is null if there is none.
  bool matches(const Json* value, const Scope& scope) const;
  /// A clause such as "is present and matches ^v".
  std::string describe(const Scope& scope) const;
  bool wants_absence() const { return wants_absence_; }

 private:
  std::vector<Condition> conditions_;
  bool wants_absence_ = false;
};

}  // namespace pinproof::harness
