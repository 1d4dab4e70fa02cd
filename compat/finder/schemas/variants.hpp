#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "compat/finder/schemas/flat_schema.hpp"

namespace pinproof::compat {

struct Flatteners {
  SchemaFlattener before;
  SchemaFlattener after;
  /// The work of `remove_regrouped`, which limits itself: its steps so far, and how deep its calls are nested now.
  std::size_t regrouping_steps = 0;
  int regrouping_depth = 0;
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

/// The values of each property that allows only listed values, as canonical texts.
using ListedValues = std::map<std::string, std::set<std::string>>;
ListedValues listed_values_of(const Variant& variant, SchemaFlattener& flattener);

/// The values of the discriminator that select this variant of `schema`. Empty if the discriminator does not decide.
std::set<std::string> discriminator_values(const FlatSchema& schema, const Variant& variant,
                                           SchemaFlattener& flattener);

/// The same for variants that are written with the same constraints.
std::uint64_t fingerprint_of(const Variant& variant, SchemaFlattener& flattener);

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
