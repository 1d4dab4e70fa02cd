#pragma once

#include <span>
#include <vector>

#include "contract/shapes/rules.hpp"
#include "contract/shapes/shapes.hpp"

namespace pinproof::shape_check {

/// A mismatch, before duplicates with the same cause are merged.
struct Finding {
  /// If several findings have the same location, the one that comes first in this enum is kept.
  enum class Basis {
    misplaced,  ///< The field is missing, and was found at its location in another version.
    rule,
    explanation,  ///< Counts only if the schema also rejects the location. Then it replaces the schema's message.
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
  std::vector<const Change*> observed_changes;
  std::vector<OtherVersionField> from_other_versions;
};

Finding wrong_type_at(Pointer at, const Json& value, std::string_view type);

/// Pointers in the findings start at `value`.
void apply_field_rule(const FieldRule& rule, Direction direction, const Json& value, Findings& findings);

/// One mismatch for each cause.
std::vector<Mismatch> distinct_mismatches(std::span<const Finding> findings);

}  // namespace pinproof::shape_check
