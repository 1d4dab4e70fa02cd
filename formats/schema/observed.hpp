#pragma once

#include <map>
#include <set>
#include <span>
#include <string>

#include "formats/json/json.hpp"
#include "formats/json/pointer.hpp"

namespace pinproof {

struct ObservedField {
  /// As JSON Schema names them, but every number is a "number". Empty for a field that has only been null, which says
  /// nothing of its type.
  std::set<std::string> types;
  /// Some of the objects that could have it did not.
  bool optional = false;

  bool operator==(const ObservedField&) const = default;
};

/// The shape of some bodies, with none of their data. A pointer has `*` for the items of an array, and for the members
/// of an object whose keys are data, such as ids. What lies below an empty array or a null is unknown, not absent.
using ObservedShape = std::map<Pointer, ObservedField>;

/// Bodies may be null. What lies deeper than 32 levels, or after the first 10,000 fields, is left unknown.
ObservedShape observe_shape(std::span<const SharedJson> bodies);
inline ObservedShape observe_shape(const SharedJson& body) { return observe_shape(std::span(&body, 1)); }

/// Whether the outline has seen an object at the field's parent, and so would have seen the field if it were there.
bool could_show(const ObservedShape& outline, const Pointer& field);

/// Where `other` knows an object to be a map, makes it one in `outline` too. One sample may not give a map away.
ObservedShape with_maps_of(const ObservedShape& outline, const ObservedShape& other);

/// Whether the two have types, and none in common.
bool types_differ(const ObservedField& a, const ObservedField& b);

}  // namespace pinproof
