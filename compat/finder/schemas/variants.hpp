#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "compat/finder/schemas/flat_schema.hpp"

namespace pinproof::compat {

/// The readers of the old description and of the new.
struct Readers {
  SchemaFlattener before;
  SchemaFlattener after;
};

/// How values travel, which decides what a string can stand for.
enum class Carrier {
  json,
  /// A parameter, a form's field or an XML element: every scalar is text.
  text,
  /// The whole of a body that is not JSON: all of it is text.
  document
};

/// Whether `wide` has a larger type than `narrow`, that takes in all of its values.
bool has_wider_type(const Variant& wide, const Variant& narrow, Carrier carrier);

/// The properties of an object that allow only one value, by which variants are told apart.
std::map<std::string, std::string> tags_of(const Variant& variant, SchemaFlattener& reader);

struct VariantMatches {
  std::vector<std::pair<const Variant*, const Variant*>> pairs;
  /// Without those whose values some variant on the other side allows anyway.
  std::vector<const Variant*> removed;
  std::vector<const Variant*> added;
};
/// Pairs each old variant with the new one that it became, whatever their order.
VariantMatches match_variants(const FlatSchema& before, const FlatSchema& after, Carrier carrier, Readers& readers);

/// Whether a value of `before`'s one object would match several variants of `after`'s oneOf, and so be refused.
bool would_be_ambiguous(const FlatSchema& before, const FlatSchema& after, Readers& readers);

}  // namespace pinproof::compat
