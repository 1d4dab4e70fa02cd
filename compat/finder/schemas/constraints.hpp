#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "compat/finder/schemas/fingerprint.hpp"
#include "formats/document/document.hpp"

namespace pinproof::compat {

/// One of the schemas that a value must match.
struct Part {
  Node node;
  /// The name in reports: "Charge.amount", "body[]".
  std::string label;
  bool from_all_of = false;
};
/// A value must match every part, so an empty list allows anything.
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

/// A keyword that is either present or absent, or that has a subschema for some part of the value.
struct Condition {
  /// For messages: "uniqueItems", "patternProperties ^x-".
  std::string name;
  Type applies_to = Type::any;
  Place place;
  Parts parts;
};

/// The merged constraints of several schemas, except oneOf and anyOf. Subschemas are not read yet.
struct Constraints {
  Parts parts;
  /// As declared, or else as the other keywords imply.
  std::set<Type> types;
  /// From enum or const: each value's canonical text, and its type.
  std::optional<std::map<std::string, Type>> values;
  /// From x-extensible-enum: clients must expect more values.
  bool values_are_open = false;
  std::string format;
  std::set<std::string> patterns;
  std::optional<double> multiple_of;
  /// Keyed by the inclusive keyword: `exclusiveMinimum` is under "minimum".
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
