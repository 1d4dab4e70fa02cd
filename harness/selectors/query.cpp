#include "formats/http/url.hpp"
#include "harness/selectors/selectors.hpp"

namespace pinproof::harness {
namespace {

void write_query(HttpRequest& request, const Selector& selector, std::string_view value) {
  request.target = with_query(request.target, selector.name, selector.format.around(value));
}

std::vector<std::string> query_values(const HttpRequest& request, const Selector& selector,
                                      const std::optional<std::string>& /*in_path*/) {
  std::vector<std::string> values;
  for (const auto& [name, value] : parse_query(query_of(request.target))) {
    if (name == selector.name) values.emplace_back(selector.format.within(value).value_or(value));
  }
  return values;
}

}  // namespace

const SelectorWriter query_writer{write_query, query_values};

}  // namespace pinproof::harness
