#pragma once

#include <optional>
#include <span>
#include <vector>

#include "formats/schema/rule.hpp"

namespace pinproof::json_schema {

/// The rule and every rule that it includes through `allOf` and `$ref`, without duplicates.
std::vector<const Rule*> parts_of(const Rule& rule);
/// Adds the parts of `rule` that are not in `parts` yet. `rule` may be null.
void add_with_parts(const Rule* rule, std::vector<const Rule*>& parts);
/// The parts of every rule that `rule` has for the property.
std::vector<const Rule*> parts_of_property(const Rule& rule, std::string_view name);

/// A value that selects among the alternatives of an `anyOf` or `oneOf`, because each allows different constants there.
struct Tag {
  /// A property, or the value itself.
  Pointer at;
  /// The constants of all alternatives, as an array. Set only if `chosen` is empty.
  SharedJson known;
  /// The alternatives that allow the value at `at`.
  std::vector<const Rule*> chosen;
};

std::optional<Tag> find_tag(std::span<const Rule* const> alternatives, const Json& value);

}  // namespace pinproof::json_schema
