#include <fmt/core.h>

#include "harness/selectors/selectors.hpp"

namespace pinproof::harness {
namespace {

void write_media_type(HttpRequest& request, const Selector& selector, std::string_view value) {
  const auto text = selector.format.around(value);
  request.headers.add(
      "Accept", fmt::format("{}; {}={}", selector.media_type, selector.name, is_token(text) ? text : '"' + text + '"'));
}

std::vector<std::string> media_type_values(const HttpRequest& request, const Selector& selector,
                                           const std::optional<std::string>& /*in_path*/) {
  std::vector<std::string> values;
  const auto accept = request.headers.get("Accept").value_or("");
  for (const auto member : split_members(accept)) {
    if (const auto value = MediaType::parse(member).parameter(selector.name)) {
      values.emplace_back(selector.format.within(*value).value_or(*value));
    }
  }
  return values;
}

}  // namespace

const SelectorWriter media_type_writer{write_media_type, media_type_values};

}  // namespace pinproof::harness
