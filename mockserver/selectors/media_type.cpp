#include <fmt/core.h>

#include "formats/text/text.hpp"
#include "mockserver/selectors/selectors.hpp"

namespace pinproof::mock {
namespace {

std::vector<SentVersion> sent_in_accept(const Selector& selector, const HttpRequest& request,
                                        const Routing& /*routing*/) {
  std::vector<SentVersion> sent;
  const auto accept = request.headers.get("Accept").value_or("");
  for (const auto member : split_members(accept)) {
    const auto type = MediaType::parse(member);
    if (!glob_matches(type.essence, to_lower(selector.media_type))) continue;
    for (const auto& [name, value] : type.parameters) {
      if (equal_ignoring_case(name, selector.name)) sent.push_back(strip_format(selector.format, value));
    }
  }
  return sent;
}

void replace_in_media_type(const Selector& selector, HttpRequest& request, const Routing& /*routing*/,
                           const std::optional<std::string>& value) {
  request.headers.remove("Accept");
  if (value) request.headers.add("Accept", fmt::format("{}; {}={}", selector.media_type, selector.name, *value));
}

}  // namespace

const SelectorReader media_type_reader{sent_in_accept, replace_in_media_type};

}  // namespace pinproof::mock
