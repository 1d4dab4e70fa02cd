#pragma once

#include <compare>
#include <string>
#include <string_view>
#include <vector>

#include "compat/finder/difference.hpp"
#include "compat/finder/schemas/flat_schema.hpp"
#include "compat/finder/schemas/variants.hpp"

// Two schemas are compared one level at a time. SchemaGraph runs the steps.
namespace pinproof::compat {

/// Everything that a comparison depends on, besides the two schemas.
struct Context {
  Side side = Side::request;
  Encoding encoding = Encoding::json;
  /// In an error response: how many more levels of properties are searched for the error code.
  int levels_to_code = 0;
  bool is_error_code = false;
  /// Inside `then`, `else` or a similar keyword, where a schema only adds to another schema.
  bool is_conditional = false;
  bool is_xml = false;
  /// A path parameter, which is never empty.
  bool is_path_segment = false;
  /// Old clients always send the value, so they never get its default.
  bool ignores_default = false;

  /// For the items of an array or the values of a map.
  Context inside() const;
  Context inside(std::string_view property) const;

  auto operator<=>(const Context&) const = default;
};

/// Two schemas that are still to be compared.
struct SchemaPair {
  Parts before;
  Parts after;
  /// The name in reports if the two schemas have different names.
  std::string fallback_label;
  Context context;
};

/// Sets `ignores_default` for a required value of a request.
void ignore_default_of_required(SchemaPair& pair, Flatteners& flatteners);

/// The differences at one level, and the pairs to compare next.
struct Step {
  Context context;
  std::string subject;
  std::vector<Difference> differences;
  std::vector<SchemaPair> schemas;
  std::vector<std::pair<const Variant*, const Variant*>> variants;

  /// `kind` is a rule's id without its side.
  void found(std::string_view kind, std::string detail, const Place& place);
};

/// Types, variants, listed values and annotations.
void compare_flat_schemas(const FlatSchema& before, const FlatSchema& after, Flatteners& flatteners, Step& step);
/// Calls the two functions below.
void compare_paired_variants(const Variant& before, const Variant& after, Flatteners& flatteners, Step& step);
/// All other keywords that limit a value, except properties and items.
void compare_limits(const Variant& before, const Variant& after, Step& step);
void compare_structure(const Variant& before, const Variant& after, Flatteners& flatteners, Step& step);

}  // namespace pinproof::compat
