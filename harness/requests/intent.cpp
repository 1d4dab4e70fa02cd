#include "harness/requests/intent.hpp"

#include <algorithm>
#include <tuple>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"
#include "harness/selectors/selectors.hpp"
#include "harness/survey/target_info.hpp"

namespace pinproof::harness {
namespace {

/// "1.x" matches 1.2.0, and "*" matches every version.
bool matches_wildcard(std::string_view pattern, const Version& version) {
  const auto parts = split(pattern, '.');
  const auto is_wild = [](std::string_view part) { return part == "x" || part == "*"; };
  if (parts.size() > version.rank.size() || !is_wild(parts.back())) return false;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!is_wild(parts[i]) && parts[i] != std::to_string(version.rank[i])) return false;
  }
  return true;
}

std::optional<Version> newest_of_major(const std::vector<Version>& versions, const VersionFormat& format,
                                       std::string_view text) {
  const auto later = std::ranges::upper_bound(versions, parse_digits(text).value_or(-1), {},
                                              [](const Version& version) { return version.rank[0]; });
  if (later == versions.begin() || format.value_of(*std::prev(later)) != text) return std::nullopt;
  return *std::prev(later);
}

/// Of the endpoints that match, prefers one that exists at the version, then the one with the fewest segments that are
/// only a parameter, and then the one with the most text.
const Endpoint* find_endpoint(const ContractIndex& index, std::string_view method, std::string_view path,
                              const std::optional<Version>& version) {
  const auto fit = [&](const Endpoint& endpoint) {
    const auto unnamed = endpoint.path.unnamed();
    const auto segments = split(unnamed, '/');
    return std::tuple(!version || index.contract.has_endpoint_at(endpoint, *version),
                      -std::ranges::count(segments, std::string_view("{}")), -std::ranges::count(unnamed, '{'),
                      unnamed.size());
  };
  const Endpoint* best = nullptr;
  for (const auto* endpoint : index.endpoints_at(path)) {
    if (endpoint->method == method && (best == nullptr || fit(*endpoint) > fit(*best))) best = endpoint;
  }
  return best;
}

}  // namespace

std::optional<Version> version_meant_by(const TargetInfo& info, const Endpoint* endpoint, const VersionFormat& format,
                                        std::string_view text) {
  const auto& versions = info.contract.versions;
  const auto& supported = info.supported(endpoint);
  if (const auto alias = versions.aliases.find(text); alias != versions.aliases.end()) {
    return alias->second.in(supported, info.today());
  }
  const auto& selectable = info.selectable(endpoint);
  if (format.major_only) return newest_of_major(selectable, format, text);
  if (versions.scheme.wildcards && (text.ends_with('x') || text.ends_with('*'))) {
    const auto newest = std::find_if(selectable.rbegin(), selectable.rend(),
                                     [&](const Version& version) { return matches_wildcard(text, version); });
    if (newest != selectable.rend()) return *newest;
  }
  const auto version = versions.scheme.parse(text);
  return version && supported.contains(*version, info.today()) ? version : std::nullopt;
}

SplitPath split_path(const TargetInfo& info, std::string_view path) {
  const auto* selector = info.contract.path_selector();
  if (selector == nullptr) return {.rest = std::string(path)};
  const auto end = std::min(path.find('/', selector->format.before.size()), path.size());
  const auto prefix = percent_decode(path.substr(0, end));
  const auto value = selector->format.within(prefix);
  const auto rest = end < path.size() ? path.substr(end) : "/";
  const auto has_path = [&](std::string_view candidate) { return !info.index.endpoints_at(candidate).empty(); };
  // "/videos" starts like "/v1", so a prefix must also be a version, or be followed by the path of an endpoint.
  if (value && (version_meant_by(info, nullptr, selector->format, *value) || (has_path(rest) && !has_path(path)))) {
    return {.version = std::string(*value), .rest = std::string(rest)};
  }
  return {.rest = std::string(path)};
}

std::string_view path_below_target(const TargetInfo& info, const HttpRequest& request) {
  const auto& target = info.options.target;
  return path_of(request.target).substr(target.origin.size() + target.base_path.size());
}

Intent intent_of(const TargetInfo& info, const HttpRequest& request, std::string_view key) {
  const auto& contract = info.contract;
  const auto path = split_path(info, path_below_target(info, request));
  const auto* in_range_of = info.index.endpoint_in_major_of(path.rest);

  Intent intent;
  for (const auto& selector : contract.selectors) {
    if (selector.is_default()) {
      intent.version = selector.version.in(info.supported(in_range_of), info.today());
    } else if (selector.is_pin()) {
      if (contract.key(key) == nullptr) continue;
      intent.version = info.pin(*contract.key(key));
    } else {
      const auto values = versions_sent(request, selector, path.version);
      if (values.empty()) continue;
      intent.sent = join(values, ", ");
      // The server may choose what two values mean.
      if (values.size() == 1) intent.version = version_meant_by(info, in_range_of, selector.format, values.front());
    }
    intent.chosen_by = &selector;
    break;
  }
  intent.endpoint = find_endpoint(info.index, request.method, path.rest, intent.version);
  return intent;
}

}  // namespace pinproof::harness
