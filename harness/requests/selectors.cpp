#include "harness/requests/selectors.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"

namespace pinproof::harness {
namespace {

std::vector<std::string> header_values(const Selector& selector, const Headers& headers) {
  std::vector<std::string> values;
  for (const auto& line : headers.all(selector.name)) {
    if (!selector.format.names_service()) {
      values.emplace_back(selector.format.within(line).value_or(line));
      continue;
    }
    for (const auto member : split_members(line)) {
      const auto service = member.substr(0, member.find(' '));
      if (equal_ignoring_case(service, trim(selector.format.before))) {
        values.emplace_back(trim(member.substr(service.size())));
      }
    }
  }
  return values;
}

std::vector<std::string> query_values(const Selector& selector, std::string_view target) {
  std::vector<std::string> values;
  for (const auto& [name, value] : parse_query(query_of(target))) {
    if (name == selector.name) values.emplace_back(selector.format.within(value).value_or(value));
  }
  return values;
}

std::vector<std::string> media_type_values(const Selector& selector, const Headers& headers) {
  std::vector<std::string> values;
  const auto accept = headers.get("Accept").value_or("");
  for (const auto member : split_members(accept)) {
    if (const auto value = MediaType::parse(member).parameter(selector.name)) {
      values.emplace_back(selector.format.within(*value).value_or(*value));
    }
  }
  return values;
}

}  // namespace

// No switch here has a default, so the compiler names each one that a new kind of selector is missing from.

void carry_version(HttpRequest& request, const Selector& selector, std::string_view value) {
  const auto text = selector.format.around(value);
  switch (selector.kind) {
    case Selector::Kind::header: request.headers.add(selector.name, std::string(trim(text))); break;
    case Selector::Kind::query: request.target = with_query(request.target, selector.name, text); break;
    case Selector::Kind::media_type:
      request.headers.add("Accept", fmt::format("{}; {}={}", selector.media_type, selector.name,
                                                is_token(text) ? text : '"' + text + '"'));
      break;
    case Selector::Kind::path:
      request.target.insert(0, encode_target(selector.format.around(percent_encode(value, "+*"))));
      break;
    case Selector::Kind::key:
    case Selector::Kind::fallback: break;
  }
}

std::vector<std::string> versions_carried(const HttpRequest& request, const Selector& selector,
                                          const std::optional<std::string>& in_path) {
  switch (selector.kind) {
    case Selector::Kind::header: return header_values(selector, request.headers);
    case Selector::Kind::query: return query_values(selector, request.target);
    case Selector::Kind::media_type: return media_type_values(selector, request.headers);
    case Selector::Kind::path: return in_path ? std::vector{*in_path} : std::vector<std::string>{};
    case Selector::Kind::key:
    case Selector::Kind::fallback: break;
  }
  return {};
}

std::string describe(const Selector& selector) {
  switch (selector.kind) {
    case Selector::Kind::header: return "the header " + selector.name;
    case Selector::Kind::query: return "the query parameter " + selector.name;
    case Selector::Kind::media_type: return fmt::format("the parameter '{}' of Accept", selector.name);
    case Selector::Kind::path: return "the path";
    case Selector::Kind::key: return "the key's pin";
    case Selector::Kind::fallback: break;
  }
  return "the default";
}

std::string selector_name(const Contract& contract, const Selector& selector) {
  const bool is_alone = std::ranges::count(contract.selectors, selector.kind, &Selector::kind) == 1;
  return is_alone ? std::string(name_of(selector.kind)) : fmt::format("{}:{}", name_of(selector.kind), selector.name);
}

const Selector* find_selector(const Contract& contract, std::string_view name) {
  const auto found = std::ranges::find_if(contract.selectors, [&](const Selector& selector) {
    return name == name_of(selector.kind) ||
           equal_ignoring_case(name, fmt::format("{}:{}", name_of(selector.kind), selector.name));
  });
  return found != contract.selectors.end() ? &*found : nullptr;
}

}  // namespace pinproof::harness
