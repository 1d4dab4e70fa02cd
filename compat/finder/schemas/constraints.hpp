#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "compat/finder/schemas/fingerprint.hpp"
#include "formats/json/document.hpp"

namespace pinproof::compat {

/// One of the schemas that a value must meet.
struct Part {
  Node node;
  /// What people would call it: "Charge.amount", "body[]".
  std::string label;
  /// It came in through an allOf.
  bool mixed_in = false;
};
/// A value must meet all of them, so none at all allows anything.
using Parts = std::vector<Part>;

enum class Type { any, null, boolean, integer, number, string, array, object };
std::string_view name_of(Type type);

struct Property {
  std::string label;
  /// Empty for a name that only `required` mentions.
  Parts parts;
  bool required = false;
  Place place;
};

struct Bound {
  /// "maxLength".
  std::string_view keyword;
  Type applies_to;
  bool is_upper;
  long double limit;
  bool exclusive;
  Place place;

  bool is_tighter_than(const Bound& other) const;
};

/// A keyword that can only be there or not, or that holds a schema for some part of the value.
struct Condition {
  /// For messages: "uniqueItems", "patternProperties ^x-".
  std::string name;
  Type applies_to = Type::any;
  Place place;
  Parts parts;
};

/// What some schemas demand together, apart from their oneOf and anyOf. The schemas within them are not read yet.
struct Constraints {
  Parts parts;
  /// As declared, or else as the other keywords imply.
  std::set<Type> types;
  /// From enum or const: each value's canonical text, and its type.
  std::optional<std::map<std::string, Type>> values;
  /// The values are those known today; clients were told to expect more.
  bool values_are_open = false;
  std::string format;
  std::set<std::string> patterns;
  std::optional<double> multiple_of;
  /// Under the name of the inclusive keyword.
  std::map<std::string_view, Bound> bounds;
  std::map<std::string, Condition> conditions;

  std::map<std::string, Property> properties;
  Parts extra_properties;
  bool is_closed = false;
  Parts items;
  std::vector<Parts> leading_items;
};

Constraints read_constraints(Parts parts, Fingerprints& fingerprints);

}  // namespace pinproof::compat
