#include "formats/http/url.hpp"
#include "mockserver/selectors/selectors.hpp"

namespace pinproof::mock {
namespace {

std::vector<SentVersion> sent_in_query(const Selector& selector, const HttpRequest& /*request*/,
                                       const Routing& routing) {
  std::vector<SentVersion> sent;
  for (const auto& [name, value] : routing.query) {
    if (name == selector.name) sent.push_back(strip_format(selector.format, value));
  }
  return sent;
}

void replace_in_query(const Selector& selector, HttpRequest& request, const Routing& /*routing*/,
                      const std::optional<std::string>& value) {
  request.target = without_query(request.target, selector.name);
  if (value) request.target = with_query(request.target, selector.name, *value);
}

}  // namespace

const SelectorReader query_reader{sent_in_query, replace_in_query};

}  // namespace pinproof::mock
