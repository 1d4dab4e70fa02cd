#include "compat/finder/schemas/schema_step.hpp"

#include <set>

#include "formats/text/text.hpp"

namespace pinproof::compat {

Context Context::inside() const {
  auto inner = *this;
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

void Step::found(std::string_view kind, std::string detail, const Place& place) {
  differences.push_back({rule_id(context.side, kind), subject, std::move(detail), place});
}

}  // namespace pinproof::compat
