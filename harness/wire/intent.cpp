#include "harness/wire/intent.hpp"

#include <algorithm>

#include "formats/text.hpp"
#include "formats/url.hpp"
#include "harness/survey/facts.hpp"

namespace pinproof::harness {
namespace {

/// "1.x" fits 1.2.0; "*" fits everything.
bool fits_wildcard(std::string_view pattern, const Version& version) {
  const auto parts = split(pattern, '.');
  const auto is_wild = [](std::string_view part) { return part == "x" || part == "*"; };
  if (parts.size() > version.rank.size() || !is_wild(parts.back())) return false;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!is_wild(parts[i]) && parts[i] != std::to_string(version.rank[i])) return false;
  }
  return true;
}

std::vector<std::string> header_values(const Selector& selector, const Headers& headers) {
  std::vector<std::string> values;
  for (const auto& line : headers.all(selector.name)) {
    if (!selector.spelling.names_service()) {
      values.emplace_back(selector.spelling.within(line).value_or(line));
      continue;
    }
    for (const auto member : split_members(line)) {
      const auto service = member.substr(0, member.find(' '));
      if (equal_ignoring_case(service, trim(selector.spelling.before))) {
        values.emplace_back(trim(member.substr(service.size())));
      }
    }
  }
  return values;
}

/// What the request has in the placeholder of an explicit selector, once for each time that it is there.
std::vector<std::string> values_sent(const Selector& selector, const HttpRequest& request, const SplitPath& path) {
  std::vector<std::string> values;
  const auto add = [&](const std::string& text) { values.emplace_back(selector.spelling.within(text).value_or(text)); };
  if (selector.kind == Selector::Kind::header) return header_values(selector, request.headers);
  if (selector.kind == Selector::Kind::path && path.version) values.push_back(*path.version);
  if (selector.kind == Selector::Kind::query) {
    for (const auto& [name, value] : parse_query(query_of(request.target))) {
      if (name == selector.name) add(value);
    }
  }
  if (selector.kind == Selector::Kind::media_type) {
    const auto accept = request.headers.get("Accept").value_or("");
    for (const auto member : split_members(accept)) {
      if (const auto value = MediaType::parse(member).parameter(to_lower(selector.name))) add(*value);
    }
  }
  return values;
}

/// Of the routes that fit, the one that the version has and that spells out the most.
const Route* find_route(const Contract& contract, std::string_view method, std::string_view path,
                        const std::optional<Version>& version) {
  const auto fit = [&](const Route& route) {
    return std::pair(!version || contract.has_route_at(route, *version), -std::ssize(route.path.parameters()));
  };
  const Route* best = nullptr;
  for (const auto& route : contract.routes) {
    if (route.method != method || !route.path.match(path)) continue;
    if (best == nullptr || fit(route) > fit(*best)) best = &route;
  }
  return best;
}

/// A route of the major that the path lies under, for the sake of its range.
const Route* route_of_major(const Contract& contract, std::string_view path) {
  const auto found = std::ranges::find_if(contract.routes, [&](const Route& route) {
    const auto* major = contract.major_of(route);
    return major != nullptr && path.starts_with(major->prefix + "/");
  });
  return found != contract.routes.end() ? &*found : nullptr;
}

}  // namespace

std::optional<Version> meaning_of(const Facts& facts, const Route* route, const Selector& selector,
                                  std::string_view text) {
  const auto& versions = facts.contract.versions;
  const auto& supported = facts.supported(route);
  if (const auto alias = versions.aliases.find(text); alias != versions.aliases.end()) {
    return alias->second.in(supported, facts.today());
  }
  if (selector.spelling.major_only || versions.scheme.wildcards) {
    const auto& selectable = facts.selectable(route);
    const auto newest = std::find_if(selectable.rbegin(), selectable.rend(), [&](const Version& version) {
      return selector.spelling.major_only ? selector.spelling.value_of(version) == text : fits_wildcard(text, version);
    });
    if (newest != selectable.rend()) return *newest;
    if (selector.spelling.major_only) return std::nullopt;
  }
  const auto version = versions.scheme.parse(text);
  return version && supported.contains(*version, facts.today()) ? version : std::nullopt;
}

SplitPath split_path(const Facts& facts, std::string_view path) {
  const auto* selector = facts.contract.selector(Selector::Kind::path);
  if (selector == nullptr) return {.rest = std::string(path)};
  const auto end = std::min(path.find('/', selector->spelling.before.size()), path.size());
  const auto prefix = percent_decode(path.substr(0, end));
  const auto value = selector->spelling.within(prefix);
  const auto rest = end < path.size() ? path.substr(end) : "/";
  const auto has_path = [&](std::string_view candidate) {
    return std::ranges::any_of(facts.contract.routes,
                               [&](const Route& route) { return route.path.match(candidate).has_value(); });
  };
  // "/videos" starts as "/v1" does, so a prefix must also read as a version or leave a route behind.
  if (value && (meaning_of(facts, nullptr, *selector, *value) || (has_path(rest) && !has_path(path)))) {
    return {.version = std::string(*value), .rest = std::string(rest)};
  }
  return {.rest = std::string(path)};
}

Intent intent_of(const Facts& facts, const HttpRequest& request, std::string_view key) {
  const auto& contract = facts.contract;
  const auto path = split_path(facts, path_of(request.target).substr(facts.options.target.url().size()));
  const auto* in_range_of = route_of_major(contract, path.rest);

  Intent intent;
  for (const auto& selector : contract.selectors) {
    if (selector.kind == Selector::Kind::fallback) {
      intent.version = selector.version.in(facts.supported(in_range_of), facts.today());
    } else if (selector.kind == Selector::Kind::key) {
      if (contract.key(key) == nullptr) continue;
      intent.version = facts.pin(*contract.key(key));
    } else {
      const auto values = values_sent(selector, request, path);
      if (values.empty()) continue;
      intent.sent = join(values, ", ");
      // What two values mean is the server's choice.
      if (values.size() == 1) intent.version = meaning_of(facts, in_range_of, selector, values.front());
    }
    intent.chosen_by = &selector;
    break;
  }
  intent.route = find_route(contract, request.method, path.rest, intent.version);
  return intent;
}

std::vector<std::string> parameters_of(const Route& route) {
  auto names = route.path.parameters();
  for (const auto& field : route.query) {
    for (auto& name : placeholders_in(field.value)) names.push_back(std::move(name));
  }
  return names;
}

}  // namespace pinproof::harness
