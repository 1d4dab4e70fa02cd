#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "compat/finder/schemas/flat_schema.hpp"

namespace pinproof::compat {

struct Flatteners {
  SchemaFlattener before;
  SchemaFlattener after;
};

/// How a value is sent, which decides what a string can represent.
enum class Encoding {
  json,
  /// A parameter, a form's field or an XML element: every scalar is text.
  text,
  /// The whole of a body that is not JSON: all of it is text.
  document
};

/// Whether the type of `wide` differs from the type of `narrow` and includes all of its values.
bool has_wider_type(const Variant& wide, const Variant& narrow, Encoding encoding);

/// A tag is a property that allows only one value, and so identifies a variant.
std::map<std::string, std::string> tags_of(const Variant& variant, SchemaFlattener& flattener);

struct VariantMatches {
  std::vector<std::pair<const Variant*, const Variant*>> pairs;
  /// These omit a variant if some variant on the other side allows its values anyway.
  std::vector<const Variant*> removed;
  std::vector<const Variant*> added;
};
/// Pairs each old variant with the corresponding new variant, in any order.
VariantMatches match_variants(const FlatSchema& before, const FlatSchema& after, Encoding encoding,
                              Flatteners& flatteners);

/// Whether a value of the old object schema would match several variants of the new oneOf, and so be rejected.
bool would_be_ambiguous(const FlatSchema& before, const FlatSchema& after, Flatteners& flatteners);

}  // namespace pinproof::compat
