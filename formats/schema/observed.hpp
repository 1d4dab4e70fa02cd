#pragma once

#include <map>
#include <set>
#include <span>
#include <string>

#include "formats/json/json.hpp"
#include "formats/json/pointer.hpp"

namespace pinproof {

struct ObservedField {
  /// JSON Schema's type names, except that every number is a "number". Empty if the field was always null.
  std::set<std::string> types;
  /// The field was missing from some of its parent objects.
  bool optional = false;

  bool operator==(const ObservedField&) const = default;
};

/// The structure of JSON bodies, without their data. In a pointer, `*` stands for the items of an array, or for the
/// members of a map: an object whose keys are data, such as ids. The content of an empty array or a null is unknown.
using ObservedShape = std::map<Pointer, ObservedField>;

/// Null bodies are ignored. Fields deeper than 32 levels, or after the first 10,000, stay unknown.
ObservedShape observe_shape(std::span<const SharedJson> bodies);
inline ObservedShape observe_shape(const SharedJson& body) { return observe_shape(std::span(&body, 1)); }

/// Whether the field's parent was observed as an object. Only then does the absence of the field mean anything.
bool has_parent_object(const ObservedShape& shape, const Pointer& field);

/// Treats each object that is a map in `other` as a map in `shape` too. One sample may not reveal a map.
ObservedShape with_maps_of(const ObservedShape& shape, const ObservedShape& other);

/// Whether both fields have a known type, and no type in common.
bool types_differ(const ObservedField& a, const ObservedField& b);

/// The JSON Schema of the value at `at`: types, properties, items, and `required` for fields that are not optional.
Json to_json_schema(const ObservedShape& shape, const Pointer& at = {});

}  // namespace pinproof
