#include "inference/server/selectors/prefix.hpp"

#include <algorithm>
#include <utility>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"
#include "inference/server/confirm.hpp"
#include "inference/server/mentions.hpp"

namespace pinproof::inference {
namespace {

bool try_prefix(InferenceState& state, const std::string& before, const std::vector<std::string>& endpoints,
                const std::vector<std::string>& values, const std::string& reason) {
  return confirm(state, {{.kind = Selector::Kind::path, .format = {before}}, reason}, endpoints, values);
}

/// A version in the routes themselves.
bool try_own_prefix(InferenceState& state) {
  std::optional<std::string> before;
  std::vector<std::string> endpoints;
  std::vector<std::string> values;
  auto trails = state.trails;
  for (auto& trail : trails) {
    const auto path = split_at_version(trail.target, state.hints.known);
    if (!path || before.value_or(path->before) != path->before) continue;
    before = path->before;
    trail.target = path->rest;
    add_new(endpoints, {path->rest});
    add_new(values, {path->value});
  }
  if (!before) return false;
  add_new(values, state.known);
  add_new(state.told, values);
  add_new(values, neighbours_of(values.front()));
  if (!try_prefix(state, *before, endpoints, values, "a route has one there")) return false;
  state.trails = std::move(trails);
  return true;
}

/// A version in the target's URL, which a contract has in front of its routes instead.
bool try_prefix_in_url(InferenceState& state) {
  auto& base = state.prober.target().base_path;
  const auto path = split_at_version(base + "/", state.hints.known);
  if (!path) return false;
  const auto old_base = std::exchange(base, path->before.substr(0, path->before.size() - 1));
  const auto old_trails = state.trails;
  for (auto& trail : state.trails) trail.target.insert(0, old_base.substr(base.size()));
  if (try_own_prefix(state)) {
    state.documents.clear();
    state.saw(Topic::select, "the URL has a version in it, so give check the part before that");
    return true;
  }
  base = old_base;
  state.trails = old_trails;
  return false;
}

}  // namespace

std::optional<VersionedPath> split_at_version(std::string_view target, const std::vector<std::string>& known) {
  const auto segments = split(path_of(target), '/');
  std::size_t start = 1;
  for (std::size_t i = 1; i < segments.size(); start += segments[i++].size() + 1) {
    const auto segment = segments[i];
    const bool is_last = i + 1 == segments.size();
    const bool is_in_front = !is_last && (i == 1 || name_has(segments[i - 1], {"api", "rest"}));
    const bool is_known = !is_last && std::ranges::count(known, segment) > 0;
    if (!is_known && !(scheme_of(segment) && (segment.starts_with('v') || is_in_front))) continue;
    const auto rest = target.substr(start + segment.size());
    return VersionedPath{std::string(target.substr(0, start)), std::string(segment),
                         (rest.starts_with('/') ? "" : "/") + std::string(rest)};
  }
  return std::nullopt;
}

bool try_path_prefixes(InferenceState& state, const std::vector<std::string>& endpoints) {
  if (try_own_prefix(state) || try_prefix_in_url(state)) return true;
  const std::string reason = "the routes answer under such a prefix";
  auto values = state.known;
  for (const auto& value : state.known) add_new(values, {"v" + without_v(value)});
  add_new(values, {"v1", "v2", "v3"});
  std::vector<std::string> prefixes{"/", "/api/"};
  for (const auto& suite : state.suites) {
    const auto* path = state.hints.known.empty() ? nullptr : suite.path_selector();
    if (path != nullptr && path->format.before.ends_with('/')) add_new(prefixes, {path->format.before});
  }
  return std::ranges::any_of(
      prefixes, [&](const std::string& before) { return try_prefix(state, before, endpoints, values, reason); });
}

}  // namespace pinproof::inference
