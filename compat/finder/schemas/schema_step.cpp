#include "compat/finder/schemas/schema_step.hpp"

#include <set>

#include "formats/text/text.hpp"

namespace pinproof::compat {

Context Context::inside() const {
  auto inner = *this;
  inner.is_path_segment = false;
  inner.ignores_default = false;
  if (encoding == Encoding::document) inner.encoding = Encoding::text;
  return inner;
}

Context Context::inside(std::string_view property) const {
  static const std::set<std::string> names_of_codes{"code", "errorcode", "type", "errortype", "error", "reason"};
  auto inner = inside();
  inner.is_error_code = false;
  if (levels_to_code == 0) return inner;
  --inner.levels_to_code;
  inner.is_error_code = names_of_codes.contains(replace_all(replace_all(to_lower(property), "_", ""), "-", ""));
  return inner;
}

void ignore_default_of_required(SchemaPair& pair, Flatteners& flatteners) {
  // Only where it matters, because each context compares a shared schema again.
  pair.context.ignores_default =
      pair.context.side == Side::request &&
      flatteners.before.read(pair.before).default_value != flatteners.after.read(pair.after).default_value;
}

void compare_paired_variants(const Variant& before, const Variant& after, Flatteners& flatteners, Step& step) {
  // An enum makes the other constraints irrelevant, and compare_flat_schemas has already compared it.
  if (before.values || after.values) return;
  compare_limits(before, after, step);
  compare_structure(before, after, flatteners, step);
}

void Step::found(std::string_view kind, std::string detail, const Place& place) {
  differences.push_back({rule_id(context.side, kind), subject, std::move(detail), place});
}

}  // namespace pinproof::compat
