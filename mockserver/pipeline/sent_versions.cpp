#include "mockserver/pipeline/sent_versions.hpp"

#include <fmt/core.h>

#include "formats/text/text.hpp"

namespace pinproof::mock {
namespace {

SentVersion unwrapped(const VersionFormat& format, std::string_view text) {
  const auto value = format.within(text);
  return {std::string(value.value_or(text)), value.has_value()};
}

/// Nothing if the entry is for another service.
std::optional<SentVersion> entry_for_service(const VersionFormat& format, std::string_view entry) {
  const auto service = trim(format.before);
  if (!equal_ignoring_case(entry.substr(0, service.size()), service)) return std::nullopt;
  const auto rest = entry.substr(service.size());
  if (!rest.empty() && rest.front() != ' ' && rest.front() != '\t') return std::nullopt;
  return unwrapped({"", format.after}, trim(rest));
}

std::vector<SentVersion> sent_in_header(const Selector& selector, const Headers& headers) {
  std::vector<SentVersion> sent;
  const auto value = headers.get(selector.name);
  if (!value) return sent;
  for (const auto entry : split(*value, ',')) {
    if (!selector.format.names_service() || value->empty()) {
      sent.push_back(unwrapped(selector.format, trim(entry)));
    } else if (auto own = entry_for_service(selector.format, trim(entry))) {
      sent.push_back(std::move(*own));
    }
  }
  return sent;
}

std::vector<SentVersion> sent_in_accept(const Selector& selector, const Headers& headers) {
  std::vector<SentVersion> sent;
  const auto accept = headers.get("Accept").value_or("");
  for (const auto member : split_members(accept)) {
    const auto type = MediaType::parse(member);
    if (!glob_matches(type.essence, to_lower(selector.media_type))) continue;
    for (const auto& [name, value] : type.parameters) {
      if (equal_ignoring_case(name, selector.name)) sent.push_back(unwrapped(selector.format, value));
    }
  }
  return sent;
}

std::vector<SentVersion> sent_in_query(const Selector& selector, const std::vector<Field>& query) {
  std::vector<SentVersion> sent;
  for (const auto& [name, value] : query) {
    if (name == selector.name) sent.push_back(unwrapped(selector.format, value));
  }
  return sent;
}

std::vector<SentVersion> sent_in_path(const Routing& routing) {
  if (!routing.path_version) return {};
  return {{*routing.path_version}};
}

}  // namespace

std::vector<SentVersion> sent_versions(const Selector& selector, const HttpRequest& request, const Routing& routing) {
  switch (selector.kind) {
    case Selector::Kind::header: return sent_in_header(selector, request.headers);
    case Selector::Kind::query: return sent_in_query(selector, routing.query);
    case Selector::Kind::path: return sent_in_path(routing);
    case Selector::Kind::media_type: return sent_in_accept(selector, request.headers);
    case Selector::Kind::key:
    case Selector::Kind::fallback: break;
  }
  return {};
}

std::string where_version_goes(const Selector& selector) {
  switch (selector.kind) {
    case Selector::Kind::header: return "the header " + selector.name;
    case Selector::Kind::query: return "the query parameter " + selector.name;
    case Selector::Kind::media_type: return fmt::format("the parameter {} of Accept", selector.name);
    case Selector::Kind::path: return "the path";
    case Selector::Kind::key:
    case Selector::Kind::fallback: break;
  }
  return "the key's pin";
}

}  // namespace pinproof::mock
