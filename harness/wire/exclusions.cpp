#include "harness/wire/exclusions.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "formats/text.hpp"
#include "formats/url.hpp"
#include "harness/survey/facts.hpp"
#include "harness/wire/intent.hpp"

namespace pinproof::harness {
namespace {

constexpr auto null_in_contract = "the contract sets this endpoint to null, so it gets no request";

std::string excluded_by(const std::string& glob) { return fmt::format("--exclude '{}' keeps requests away", glob); }

std::string_view path_of_glob(std::string_view glob) { return glob.substr(glob.find(' ') + 1); }

std::string comparable_path(std::string_view path) {
  auto plain = fill_placeholders(to_lower(percent_decode(path)), [](std::string_view) { return "{}"; });
  if (plain.size() > 1 && plain.ends_with('/')) plain.pop_back();
  return plain;
}

bool method_matches(std::string_view glob, std::string_view method) {
  return glob_matches(glob, method) || (is_safe_method(method) && glob_matches(glob, "GET"));
}

/// A glob that names one version's prefix leaves the endpoint's other versions alone, so it does not match here.
bool matches_route(const Facts& facts, const std::string& glob, const Route& route) {
  const auto matches = [&](std::string_view path) {
    return glob_excludes(glob, route.method, facts.options.target.base_path, path);
  };
  return matches(route.path.text) || matches(path_of_glob(route.name));
}

/// Whether the glob matches some request for the endpoint: at one version's prefix, or for one id.
bool touches_route(const Facts& facts, const std::string& glob, const Route& route) {
  if (matches_route(facts, glob, route)) return true;
  const auto* selector = facts.contract.selector(Selector::Kind::path);
  const auto matches_at = [&](const Version& version) {
    const auto path = selector->spelling.spell(version) + route.path.text;
    return glob_excludes(glob, route.method, facts.options.target.base_path, path);
  };
  return (selector != nullptr && std::ranges::any_of(facts.selectable(&route), matches_at)) ||
         (method_matches(glob.substr(0, glob.find(' ')), route.method) &&
          route.path.match(split_path(facts, path_of_glob(glob)).rest));
}

std::vector<std::string> idle_globs(const Facts& facts) {
  auto globs = facts.options.target.excluded;
  std::erase_if(globs, [&](const std::string& glob) {
    const auto is_touched = [&](const Route& route) { return touches_route(facts, glob, route); };
    return std::ranges::any_of(facts.contract.routes, is_touched) ||
           std::ranges::any_of(facts.contract.excluded, is_touched);
  });
  return globs;
}

/// /users/{id} does not stand for /users/me where that is an endpoint of its own.
bool has_more_literal_route(const std::vector<const Route*>& routes, const Route& route) {
  return std::ranges::any_of(routes, [&](const Route* other) {
    return other->method == route.method && other->path.parameters().size() < route.path.parameters().size();
  });
}

}  // namespace

std::string parse_exclusion(std::string_view glob) {
  glob = trim(glob);
  const auto space = glob.starts_with('/') ? std::string_view::npos : glob.find(' ');
  const auto method = space == std::string_view::npos ? "*" : to_upper(glob.substr(0, space));
  const auto path = space == std::string_view::npos ? glob : trim(glob.substr(space));
  if (!path.starts_with('/') && !path.starts_with('*')) {
    throw InputError(fmt::format("--exclude takes a method and a path, as in --exclude '* /logout', not '{}'",
                                 Url::parse(path) ? "a URL" : path_of(glob)));
  }
  if (path.find('=') != std::string_view::npos && path.find('?') != std::string_view::npos) {
    throw InputError(fmt::format("--exclude matches paths, not queries; write '{} {}'", method, path_of(path)));
  }
  return fmt::format("{} {}", method, path);
}

bool glob_excludes(std::string_view glob, std::string_view method, std::string_view base_path, std::string_view path) {
  const auto wanted = comparable_path(path_of_glob(glob));
  return method_matches(glob.substr(0, glob.find(' ')), method) &&
         (glob_matches(wanted, comparable_path(path)) ||
          glob_matches(wanted, comparable_path(fmt::format("{}{}", base_path, path))));
}

std::optional<std::string> exclusion_of(const Facts& facts, const Route& route) {
  for (const auto& glob : facts.options.target.excluded) {
    if (matches_route(facts, glob, route)) return excluded_by(glob);
  }
  for (const auto& excluded : facts.contract.excluded) {
    if (excluded.method == route.method && (!excluded.only_under || excluded.only_under == route.only_under) &&
        comparable_path(excluded.path.text) == comparable_path(route.path.text)) {
      return null_in_contract;
    }
  }
  return std::nullopt;
}

std::optional<std::string> exclusion_of(const Facts& facts, const HttpRequest& request) {
  const auto& target = facts.options.target;
  if (target.excluded.empty() && facts.contract.excluded.empty()) return std::nullopt;
  const auto path = path_below_target(facts, request);
  const auto [version, rest] = split_path(facts, path);
  const auto routes = facts.index.routes_at(rest);

  std::vector<std::string> spellings{std::string(path), rest};
  for (const auto* route : routes) {
    if (has_more_literal_route(routes, *route)) continue;
    const auto prefix = path.substr(0, path.size() - std::min(path.size(), rest.size()));
    spellings.insert(spellings.end(), {route->path.text, fmt::format("{}{}", prefix, route->path.text)});
  }
  for (const auto& glob : target.excluded) {
    for (const auto& spelling : spellings) {
      if (glob_excludes(glob, request.method, target.base_path, spelling)) return excluded_by(glob);
    }
  }
  for (const auto& excluded : facts.contract.excluded) {
    const bool is_under_prefix = !version || !excluded.only_under || version == excluded.only_under;
    if (method_matches(excluded.method, request.method) && is_under_prefix && excluded.path.match(rest) &&
        !has_more_literal_route(routes, excluded)) {
      return null_in_contract;
    }
  }
  return std::nullopt;
}

void refuse_mistyped_exclusions(const Facts& facts) {
  for (const auto& glob : idle_globs(facts)) {
    std::vector<std::string> paths;
    for (const auto& route : facts.contract.routes) paths.emplace_back(path_of_glob(route.name));
    const auto near = closest(path_of_glob(glob), paths);
    if (!near || *near == path_of_glob(glob)) continue;
    throw InputError(fmt::format("--exclude '{}' matches no endpoint; did you mean '{}'?", glob, *near));
  }
}

std::vector<std::string> notes_on_exclusions(const Facts& facts) {
  std::vector<std::string> names;
  for (const auto& route : facts.contract.routes) {
    if (exclusion_of(facts, route)) names.push_back(route.name);
  }
  std::vector<std::string> notes;
  if (!names.empty()) notes.push_back("these endpoints are excluded, and got no request: " + join(names, ", "));
  for (const auto& glob : idle_globs(facts)) {
    notes.push_back(fmt::format("--exclude '{}' matches no endpoint of the contract", glob));
  }
  return notes;
}

}  // namespace pinproof::harness
