#include "mockserver/pipeline/links.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "formats/http/url.hpp"

namespace pinproof::mock {

void add_link(Headers& headers, std::string_view target, std::string_view relation) {
  const auto others = headers.get("Link");
  const auto link = fmt::format("<{}>; rel=\"{}\"", percent_encode(target, "!#$%&'()*+,/:;=?@[]"), relation);
  headers.set("Link", others ? *others + ", " + link : link);
}

std::string link_to(const Call& call, const Routing& routing, std::string_view path,
                    const std::vector<Field>& changed) {
  const auto& auth = call.contract().auth;
  auto query = routing.query;
  std::erase_if(query, [&](const Field& parameter) {
    const bool is_credential = auth && auth->kind == Auth::Kind::query && parameter.name == auth->name;
    return is_credential || std::ranges::find(changed, parameter.name, &Field::name) != changed.end();
  });
  query.insert(query.end(), changed.begin(), changed.end());
  return encode_target(path) + (query.empty() ? "" : "?" + format_query(query));
}

}  // namespace pinproof::mock
