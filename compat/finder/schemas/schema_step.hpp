#pragma once

#include <compare>
#include <string>
#include <string_view>
#include <vector>

#include "compat/finder/difference.hpp"
#include "compat/finder/schemas/flat_schema.hpp"
#include "compat/finder/schemas/variants.hpp"

// Two schemas are compared one level at a time. SchemaGraph strings the steps together.
namespace pinproof::compat {

/// All that a comparison depends on, besides the two schemas.
struct Context {
  Side side = Side::request;
  Carrier carrier = Carrier::json;
  /// In an error's body: how many properties further down its code may stand.
  int levels_to_code = 0;
  bool is_error_code = false;
  /// Under `then` and the like, where a schema only adds to another.
  bool is_conditional = false;

  /// For the items of an array or the values of a map.
  Context inside() const;
  Context inside(std::string_view property) const;

  auto operator<=>(const Context&) const = default;
};

/// Two schemas that are still to be compared.
struct SchemaPair {
  Parts before;
  Parts after;
  /// What to call them if they do not agree on a name.
  std::string site;
  Context context;
};

/// What one level of comparing found, and what it leaves for later.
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
void compare_outlines(const FlatSchema& before, const FlatSchema& after, Readers& readers, Step& step);
/// Every keyword that limits a value, but for those of `compare_structure`.
void compare_limits(const Variant& before, const Variant& after, Step& step);
/// Properties and items.
void compare_structure(const Variant& before, const Variant& after, Readers& readers, Step& step);

}  // namespace pinproof::compat
