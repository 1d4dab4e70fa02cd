#pragma once

#include <optional>
#include <span>
#include <vector>

#include "formats/schema/rule.hpp"

namespace pinproof::json_schema {

/// The rule and all that it takes in through `allOf` and `$ref`, each once.
std::vector<const Rule*> parts_of(const Rule& rule);
/// Adds those of them that `parts` lacks. The rule may be null.
void add_with_parts(const Rule* rule, std::vector<const Rule*>& parts);
/// The parts of every rule that `rule` has for the property.
std::vector<const Rule*> parts_of_property(const Rule& rule, std::string_view name);

/// What tells the alternatives of an `anyOf` or `oneOf` apart: each allows other constants for it.
struct Tag {
  /// A property, or the value itself.
  Pointer at;
  /// An array of the constants of them all, if none is chosen.
  SharedJson known;
  /// The alternatives that allow what the value has there.
  std::vector<const Rule*> chosen;
};

std::optional<Tag> find_tag(std::span<const Rule* const> alternatives, const Json& value);

}  // namespace pinproof::json_schema
