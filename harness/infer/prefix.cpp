#include "harness/infer/prefix.hpp"

#include <algorithm>
#include <utility>

#include "formats/text.hpp"
#include "formats/url.hpp"
#include "harness/infer/confirm.hpp"
#include "harness/infer/mentions.hpp"

namespace pinproof::harness::infer {
namespace {

bool try_prefix(Inquiry& inquiry, const std::string& before, const std::vector<std::string>& routes,
                const std::vector<std::string>& values, const std::string& reason) {
  return confirm(inquiry, {{.kind = Selector::Kind::path, .spelling = {before}}, reason}, routes, values);
}

/// A version in the routes themselves.
bool try_own_prefix(Inquiry& inquiry) {
  std::optional<std::string> before;
  std::vector<std::string> routes;
  std::vector<std::string> values;
  auto trails = inquiry.trails;
  for (auto& trail : trails) {
    const auto path = split_at_version(trail.target, inquiry.hints.known);
    if (!path || before.value_or(path->before) != path->before) continue;
    before = path->before;
    trail.target = path->rest;
    add_new(routes, {path->rest});
    add_new(values, {path->value});
  }
  if (!before) return false;
  add_new(values, inquiry.known);
  add_new(inquiry.told, values);
  add_new(values, neighbours_of(values.front()));
  if (!try_prefix(inquiry, *before, routes, values, "a route has one there")) return false;
  inquiry.trails = std::move(trails);
  return true;
}

/// A version in the target's URL, which a contract has in front of its routes instead.
bool try_prefix_in_url(Inquiry& inquiry) {
  auto& base = inquiry.prober.target().base_path;
  const auto path = split_at_version(base + "/", inquiry.hints.known);
  if (!path) return false;
  const auto old_base = std::exchange(base, path->before.substr(0, path->before.size() - 1));
  const auto old_trails = inquiry.trails;
  for (auto& trail : inquiry.trails) trail.target.insert(0, old_base.substr(base.size()));
  if (try_own_prefix(inquiry)) {
    inquiry.documents.clear();
    inquiry.saw(Topic::select, "the URL has a version in it, so give check the part before that");
    return true;
  }
  base = old_base;
  inquiry.trails = old_trails;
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

bool try_path_prefixes(Inquiry& inquiry, const std::vector<std::string>& routes) {
  if (try_own_prefix(inquiry) || try_prefix_in_url(inquiry)) return true;
  const std::string reason = "the routes answer under such a prefix";
  auto values = inquiry.known;
  for (const auto& value : inquiry.known) add_new(values, {"v" + without_v(value)});
  add_new(values, {"v1", "v2", "v3"});
  std::vector<std::string> prefixes{"/", "/api/"};
  for (const auto& suite : inquiry.suites) {
    const auto* path = inquiry.hints.known.empty() ? nullptr : suite.selector(Selector::Kind::path);
    if (path != nullptr && path->spelling.before.ends_with('/')) add_new(prefixes, {path->spelling.before});
  }
  return std::ranges::any_of(
      prefixes, [&](const std::string& before) { return try_prefix(inquiry, before, routes, values, reason); });
}

}  // namespace pinproof::harness::infer
