#include <algorithm>

#include <fmt/core.h>

#include "formats/text.hpp"
#include "harness/sets/set.hpp"
#include "harness/survey/facts.hpp"
#include "harness/wire/call.hpp"
#include "harness/wire/exclusions.hpp"

namespace pinproof::harness {
namespace {

using Operation = Route::Operation;

/// Whether the last segment is a record's id, beside which any other word is an id too.
bool ends_in_id(std::string_view path) {
  const auto segment = path.substr(path.rfind('/') + 1);
  return parse_digits(segment) || std::ranges::count_if(segment, [](char c) { return c >= '0' && c <= '9'; }) > 3;
}

/// A path beside the route's own, so that it reaches the same service and not just the gateway before it.
std::string unknown_path_beside(const Facts& facts, const Route& route) {
  const auto* major = facts.contract.major_of(route);
  auto path = route.path.text.substr(0, route.path.text.find("/{"));
  if (ends_in_id(path)) path.erase(std::min(path.rfind('/'), path.size()));
  if (major == nullptr || path != major->prefix) path.erase(std::min(path.rfind('/'), path.size()));
  return PathTemplate{path + "/pinproof-no-such-route"}.fill({});
}

/// An id that no record has, in the form of those that the target uses.
std::string unknown_id_for(const Facts& facts, const Route& route) {
  constexpr std::size_t uuid_length = 36;
  const auto version = facts.newest_live(route);
  const auto arguments = version ? facts.arguments(route, *version) : nullptr;
  const auto real = arguments != nullptr && !arguments->values.empty() ? arguments->values.back().value : "";
  if (parse_digits(real)) return "2147483646";
  if (real.size() == uuid_length && std::ranges::count(real, '-') == 4) return "00000000-0000-4000-8000-00000000dead";
  return "pinproof-no-such-id";
}

const std::vector<std::string> route_fields{"unknown_path", "unknown_id"};

Item route_item(const Facts& facts, const Route& route) {
  return {.value = route.name,
          .fields = {{"unknown_path", unknown_path_beside(facts, route)}, {"unknown_id", unknown_id_for(facts, route)}},
          .label = route.name,
          .route = &route,
          .place = route.place};
}

template <bool (*Wanted)(const Route&)>
std::vector<Item> live_routes(const Scope& scope) {
  const auto& facts = scope.facts();
  std::vector<Item> items;
  for (const auto& route : facts.contract.routes) {
    if (Wanted(route) && !facts.absent.contains(&route) && facts.newest_live(route)) {
      items.push_back(route_item(facts, route));
    }
  }
  return items;
}

bool is_versioned_read(const Route& route) {
  return route.method == "GET" && route.versioned && route.operation != Operation::discovery;
}
bool is_exempt_read(const Route& route) {
  return route.method == "GET" && !route.versioned && route.operation != Operation::discovery;
}
bool is_discovery(const Route& route) { return route.operation == Operation::discovery; }
bool is_keyed_read(const Route& route) { return is_versioned_read(route) && route.needs_key; }
bool is_open_read(const Route& route) { return (is_versioned_read(route) || is_discovery(route)) && !route.needs_key; }
bool is_detail(const Route& route) { return is_versioned_read(route) && route.operation == Operation::read; }
bool is_paged_list(const Route& route) { return is_versioned_read(route) && route.paging.has_value(); }
bool is_versioned_write(const Route& route) { return !is_safe_method(route.method) && route.versioned; }

std::vector<Item> discovery_route(const Scope& scope) {
  auto items = live_routes<is_discovery>(scope);
  for (auto& item : items) item.label.clear();
  return items;
}

/// One route of each path that has no GET.
std::vector<Item> write_only_routes(const Scope& scope) {
  auto items = live_routes<is_versioned_write>(scope);
  std::erase_if(items, [&](const Item& item) {
    return std::ranges::any_of(scope.facts().index.routes_at(item.route->path.fill({})),
                               [&](const Route* other) { return other->method == "GET" || other < item.route; });
  });
  return items;
}

std::vector<Item> probe_routes(const Scope& scope) {
  const auto& facts = scope.facts();
  std::vector<Item> items;
  for (const auto& [prefix, route] : facts.probes) {
    const bool has_key = !facts.contract.auth || facts.options.target.keys.contains("default");
    auto& item = items.emplace_back(route != nullptr ? route_item(facts, *route) : Item{});
    // Which route serves as the probe depends on the target's data, so it stays out of the id.
    item.label = prefix.substr(prefix.rfind('/') + 1);
    item.place = {};
    if (route == nullptr) {
      item.obstacle = has_key ? "no route answered, so there is nothing to try this on"
                              : "there is no secret for the key 'default'; give one with --key default=SECRET";
    }
  }
  return items;
}

/// One route that needs a key: many failed logins may lock an account.
std::vector<Item> keyed_probe(const Scope& scope) {
  auto items = live_routes<is_keyed_read>(scope);
  const auto best = std::ranges::find_if(items, [&](const Item& item) {
    return parameters_of(*item.route).empty() && !exclusion_of(scope.facts(), *item.route);
  });
  if (best == items.end()) return {};
  return {{.value = best->value, .fields = best->fields, .route = best->route}};
}

/// "GET /v1/drafts": the route's name with the prefix that a path selector gives it at that version.
std::string name_at(const Contract& contract, const Route& route, const Version& version) {
  const auto* path = contract.selector(Selector::Kind::path);
  const auto prefix = path != nullptr && route.versioned ? path->spelling.spell(version) : "";
  return fmt::format("{} {}{}", route.method, prefix, route.path.text);
}

std::vector<const Route*> routes_under(const Facts& facts, const Deprecation& deprecation) {
  if (const auto* route = facts.contract.route(deprecation.route)) return {route};
  std::vector<const Route*> routes;
  if (!deprecation.version) return routes;
  for (const auto& route : facts.contract.routes) {
    if (is_versioned_read(route) && !facts.absent.contains(&route)) routes.push_back(&route);
  }
  return routes;
}

/// The route at the newest version to which that deprecation applies, if there is one.
std::optional<Item> deprecated_item(const Facts& facts, const Route& route, const Deprecation& deprecation) {
  const auto& contract = facts.contract;
  const auto& versions = facts.selectable(&route);
  const auto version = std::find_if(versions.rbegin(), versions.rend(), [&](const Version& candidate) {
    return (!deprecation.version || deprecation.version == candidate) && contract.has_route_at(route, candidate) &&
           contract.deprecation_of(&route, candidate, facts.now()) == &deprecation;
  });
  if (version == versions.rend()) return std::nullopt;
  auto item = route_item(facts, route);
  item.fields.push_back({"version", version->text});
  item.version = *version;
  item.place = deprecation.place;
  item.label = name_at(contract, route, *version);
  if (deprecation.version && contract.selector(Selector::Kind::path) == nullptr) item.label += " at " + version->text;
  if (!is_safe_method(route.method)) {
    item.obstacle = "pinproof does not know what this write would do; check it with a scenario of your own";
  }
  return item;
}

/// Each route under a deprecation that is `Over`, or that is not.
template <bool Over>
std::vector<Item> deprecated_routes(const Scope& scope) {
  const auto& facts = scope.facts();
  std::vector<Item> items;
  for (const auto& deprecation : facts.contract.deprecations) {
    if (!deprecation.is_announced(facts.now()) || deprecation.is_over(facts.now()) != Over) continue;
    for (const auto* route : routes_under(facts, deprecation)) {
      if (auto item = deprecated_item(facts, *route, deprecation)) items.push_back(std::move(*item));
    }
  }
  return items;
}

}  // namespace

std::vector<Set> route_sets() {
  auto with_version = route_fields;
  with_version.emplace_back("version");
  return {
      {"probes", route_fields, probe_routes},
      {"keyed-probes", route_fields, keyed_probe},
      {"routes", route_fields, live_routes<is_versioned_read>},
      {"exempt-routes", route_fields, live_routes<is_exempt_read>},
      {"keyed-routes", route_fields, live_routes<is_keyed_read>},
      {"open-routes", route_fields, live_routes<is_open_read>},
      {"details", route_fields, live_routes<is_detail>},
      {"paged-lists", route_fields, live_routes<is_paged_list>},
      {"write-only-routes", route_fields, write_only_routes},
      {"discovery", route_fields, discovery_route},
      {"deprecated", with_version, deprecated_routes<false>},
      {"sunset", with_version, deprecated_routes<true>},
  };
}

}  // namespace pinproof::harness
