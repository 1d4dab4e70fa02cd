#pragma once

#include <optional>
#include <string>
#include <vector>

#include "contract/shapes/history.hpp"

namespace pinproof::shaping {

class SchemaDraft;

/// What one change says of one field at one stage. Its pointers are in that stage's layout.
struct FieldRule {
  enum class Kind {
    present,
    absent,
    early,      ///< A later name, which is tolerated beside the right one.
    ungrouped,  ///< A member that is not yet a group.
  };
  /// A value of this stage, and what it is on the other side of the change.
  struct Respelling {
    SharedJson right;
    SharedJson wrong;
  };

  Kind kind = Kind::present;
  const Change* change = nullptr;
  /// Whether the change has been made.
  bool is_past = false;
  Pointer at;
  /// The rule applies where this many leading tokens lead to an object. From there on, the parents must exist too.
  std::size_t anchor = 0;
  bool optional = false;
  /// As in a Trace. Another rule may know better.
  bool doubtful = false;
  /// Of a move: where the field lies on the other side.
  std::optional<Pointer> twin;
  /// Empty for any.
  std::string type;
  /// `wrong` is null where that value has a meaning at this stage too.
  std::vector<Respelling> values;
};

/// The rules of the nearest changes come first. `schema` is that of the stage, or null.
std::vector<FieldRule> field_rules(const History& history, std::size_t stage, SchemaDraft* schema);

}  // namespace pinproof::shaping
