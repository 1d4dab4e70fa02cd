#pragma once

#include <optional>
#include <string>
#include <vector>

#include "contract/shapes/history.hpp"

namespace pinproof::shape_check {

class SchemaRewinder;

/// What one change requires of one field at one stage. The pointers refer to that stage's shape.
struct FieldRule {
  enum class Kind {
    present,
    absent,
    early,      ///< A name from a later version, which is tolerated next to the correct name.
    ungrouped,  ///< A member that is not yet a group.
  };
  /// The correct value at this stage, and the same value on the other side of the change.
  struct ValuePair {
    SharedJson right;
    SharedJson wrong;
  };

  Kind kind = Kind::present;
  const Change* change = nullptr;
  /// Whether the change was made at or before this stage.
  bool is_past = false;
  Pointer at;
  /// The rule applies where this many leading tokens lead to an object. From there on, the parents must exist too.
  std::size_t anchor = 0;
  bool optional = false;
  /// See Trace::may_be_absent. Another rule may still require the field.
  bool may_be_absent = false;
  /// For a move: the field's location on the other side of the change.
  std::optional<Pointer> counterpart;
  /// Empty if any type is allowed.
  std::string type;
  /// `wrong` is null if that value is also valid at this stage.
  std::vector<ValuePair> values;
};

/// The rules of the nearest changes come first. `schema` is the stage's schema, or null.
std::vector<FieldRule> field_rules(const History& history, std::size_t stage, SchemaRewinder* schema);

}  // namespace pinproof::shape_check
