#include "harness/wire/intent.hpp"

#include <algorithm>

#include "formats/text.hpp"
#include "formats/url.hpp"
#include "harness/survey/facts.hpp"
#include "harness/wire/selectors.hpp"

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

/// The newest version that a major alone stands for.
std::optional<Version> newest_of_major(const std::vector<Version>& versions, const Spelling& spelling,
                                       std::string_view text) {
  const auto later = std::ranges::upper_bound(versions, parse_digits(text).value_or(-1), {},
                                              [](const Version& version) { return version.rank[0]; });
  if (later == versions.begin() || spelling.value_of(*std::prev(later)) != text) return std::nullopt;
  return *std::prev(later);
}

/// Of the routes that fit, the one that the version has and that spells out the most.
const Route* find_route(const ContractIndex& index, std::string_view method, std::string_view path,
                        const std::optional<Version>& version) {
  const auto fit = [&](const Route& route) {
    return std::pair(!version || index.contract.has_route_at(route, *version), -std::ssize(route.path.parameters()));
  };
  const Route* best = nullptr;
  for (const auto* route : index.routes_at(path)) {
    if (route->method == method && (best == nullptr || fit(*route) > fit(*best))) best = route;
  }
  return best;
}

}  // namespace

std::optional<Version> meaning_of(const Facts& facts, const Route* route, const Spelling& spelling,
                                  std::string_view text) {
  const auto& versions = facts.contract.versions;
  const auto& supported = facts.supported(route);
  if (const auto alias = versions.aliases.find(text); alias != versions.aliases.end()) {
    return alias->second.in(supported, facts.today());
  }
  const auto& selectable = facts.selectable(route);
  if (spelling.major_only) return newest_of_major(selectable, spelling, text);
  if (versions.scheme.wildcards && (text.ends_with('x') || text.ends_with('*'))) {
    const auto newest = std::find_if(selectable.rbegin(), selectable.rend(),
                                     [&](const Version& version) { return fits_wildcard(text, version); });
    if (newest != selectable.rend()) return *newest;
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
  const auto has_path = [&](std::string_view candidate) { return !facts.index.routes_at(candidate).empty(); };
  // "/videos" starts as "/v1" does, so a prefix must also read as a version or leave a route behind.
  if (value && (meaning_of(facts, nullptr, selector->spelling, *value) || (has_path(rest) && !has_path(path)))) {
    return {.version = std::string(*value), .rest = std::string(rest)};
  }
  return {.rest = std::string(path)};
}

std::string_view path_below_target(const Facts& facts, const HttpRequest& request) {
  const auto& target = facts.options.target;
  return path_of(request.target).substr(target.origin.size() + target.base_path.size());
}

Intent intent_of(const Facts& facts, const HttpRequest& request, std::string_view key) {
  const auto& contract = facts.contract;
  const auto path = split_path(facts, path_below_target(facts, request));
  const auto* in_range_of = facts.index.route_in_major_of(path.rest);

  Intent intent;
  for (const auto& selector : contract.selectors) {
    if (selector.kind == Selector::Kind::fallback) {
      intent.version = selector.version.in(facts.supported(in_range_of), facts.today());
    } else if (selector.kind == Selector::Kind::key) {
      if (contract.key(key) == nullptr) continue;
      intent.version = facts.pin(*contract.key(key));
    } else {
      const auto values = versions_carried(request, selector, path.version);
      if (values.empty()) continue;
      intent.sent = join(values, ", ");
      // What two values mean is the server's choice.
      if (values.size() == 1) intent.version = meaning_of(facts, in_range_of, selector.spelling, values.front());
    }
    intent.chosen_by = &selector;
    break;
  }
  intent.route = find_route(facts.index, request.method, path.rest, intent.version);
  return intent;
}

}  // namespace pinproof::harness
