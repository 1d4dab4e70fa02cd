#pragma once

#include <span>
#include <string>
#include <vector>

#include "contract/shapes/rules.hpp"
#include "contract/shapes/shapes.hpp"

namespace pinproof::shaping {

/// A mismatch, before those with one cause have been made one.
struct Finding {
  /// Of several at one place, the first kind here is kept.
  enum class Basis {
    misplaced,  ///< A rule misses the field, and has found it where another version has it.
    rule,
    wording,  ///< It counts only if a schema objects too, and then tells better why.
    schema,
  };

  Mismatch mismatch;
  Basis basis = Basis::rule;
  bool is_missing = false;
  /// Where a misplaced field was found.
  Pointer found_at;
};

struct Findings {
  std::vector<Finding> found;
  std::vector<const Change*> witnessed;
  std::vector<ForeignField> foreign;
};

Finding wrong_type_at(Pointer at, const Json& value, std::string_view type);

/// Pointers in the findings start at `value`.
void apply_field_rule(const FieldRule& rule, Direction direction, const Json& value, Findings& findings);

/// One mismatch for each cause.
std::vector<Mismatch> distinct_mismatches(std::span<const Finding> findings);

}  // namespace pinproof::shaping
