#include <algorithm>
#include <array>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "contract/edition.hpp"
#include "formats/text.hpp"
#include "harness/sets/set.hpp"
#include "harness/survey/facts.hpp"
#include "harness/wire/intent.hpp"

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
  const auto* arguments = version ? facts.arguments(route, *version) : nullptr;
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
  const auto& routes = scope.facts().contract.routes;
  auto items = live_routes<is_versioned_write>(scope);
  std::erase_if(items, [&](const Item& item) {
    return std::ranges::any_of(routes, [&](const Route& other) {
      return other.path.match(item.route->path.fill({})) && (other.method == "GET" || &other < item.route);
    });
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
  const auto best = std::ranges::find_if(items, [](const Item& item) { return parameters_of(*item.route).empty(); });
  if (best == items.end()) return {};
  return {{.value = best->value, .fields = best->fields, .route = best->route}};
}

std::string name_or_empty(const Route* route) { return route != nullptr ? route->name : ""; }

std::vector<Item> writable_resources(const Scope& scope) {
  const auto& facts = scope.facts();
  std::vector<Item> items;
  for (const auto& route : facts.contract.routes) {
    const auto* resource = facts.contract.resource(route.resource);
    const auto version = facts.newest_described(route);
    if (route.operation != Operation::create || resource == nullptr || !version || facts.absent.contains(&route)) {
      continue;
    }
    const auto sibling = [&](Operation operation) {
      return name_or_empty(route_for(facts, resource->name, operation, *version));
    };
    auto& item = items.emplace_back(route_item(facts, route));
    item.fields = {{"read", sibling(Operation::read)},
                   {"update", sibling(Operation::update)},
                   {"delete", sibling(Operation::remove)}};
    const Edition* edition = edition_at(route, *version);
    if (resource->examples.empty() && (edition == nullptr || edition->json_body(Direction::request) == nullptr)) {
      item.obstacle =
          fmt::format("there is no body to send; give the resource '{}' `examples` in the contract", resource->name);
    }
  }
  return items;
}

/// Gives each string another value, but for those whose values the schema limits.
void vary_free_text(Json& value, const Json* schema) {
  const auto is_limited = [&](const char* keyword) { return schema != nullptr && schema->contains(keyword); };
  if (std::ranges::any_of(std::array{"enum", "const", "pattern", "format", "$ref"}, is_limited)) return;
  if (value.is_string()) value = plain_text(value) + "2";
  if (!value.is_object()) return;
  for (const auto& member : value.items()) {
    vary_free_text(member.value(), schema != nullptr ? find_at(*schema, {{"properties", member.key()}}) : nullptr);
  }
}

/// Those that can be updated too, each with an `other_example` in the newest shape.
std::vector<Item> updatable_resources(const Scope& scope) {
  std::vector<Item> items;
  for (auto& item : writable_resources(scope)) {
    const auto& resource = *scope.facts().contract.resource(item.route->resource);
    const auto update = std::ranges::find(item.fields, "update", &Field::name);
    if (update->value.empty() || resource.examples.empty()) continue;
    const auto& example = *resource.examples.back().body;
    auto other = example;
    vary_free_text(other, resource.request.schema.get());
    if (const auto* id = find_at(example, resource.id)) set_at(other, resource.id, *id);
    if (other == example) item.obstacle = fmt::format("the example of '{}' has no free text to alter", resource.name);
    item.fields.push_back({"other_example", dump_json(other)});
    items.push_back(std::move(item));
  }
  return items;
}

/// The same detail route under another major than that of the route in view.
std::vector<Item> twin_routes(const Scope& scope) {
  const auto& facts = scope.facts();
  const auto& contract = facts.contract;
  const auto* own = scope.route();
  const auto own_version = own != nullptr ? facts.newest_described(*own) : std::nullopt;
  if (own_version) own = route_for(facts, own->resource, Operation::read, *own_version);
  if (own == nullptr || !own_version) return {};
  const auto unprefixed = [&](const Route& route) {
    const auto* major = contract.major_of(route);
    return PathTemplate{route.path.text.substr(major != nullptr ? major->prefix.size() : 0)};
  };
  const auto* arguments = facts.arguments(*own, *own_version);
  const auto id = arguments == nullptr ? "{id}" : arguments->values.empty() ? "" : arguments->values.back().value;

  std::vector<Item> items;
  for (const auto& route : contract.routes) {
    if (route.operation != Operation::read || !unprefixed(route).match(unprefixed(*own).fill({}))) continue;
    const auto apart = [&](const Version& version) {
      return facts.is_live(route, version) && (contract.major_of(route) != contract.major_of(*own) ||
                                               facts.scope_of(version) != facts.scope_of(*own_version));
    };
    const auto& versions = facts.selectable(&route);
    const auto version = std::find_if(versions.rbegin(), versions.rend(), apart);
    if (version == versions.rend()) continue;
    items.push_back({.value = route.name, .fields = {{"version", version->text}, {"id", id}}, .label = route.name});
  }
  return items;
}

/// The same, where a record of the one could not have its id in the other by chance.
std::vector<Item> twin_routes_with_ids(const Scope& scope) {
  auto items = twin_routes(scope);
  for (auto& item : items) {
    const auto& id = item.fields.back().value;
    if (id.empty()) item.obstacle = "there is no record to look for; create one on the target";
    if (parse_digits(id)) item.obstacle = "ids are numbers, which two majors may both use; --allow-writes settles it";
  }
  return items;
}

/// Under `majors`: the route's path with a major that does not exist, or with more of the version than the major.
std::vector<Item> foreign_paths(const Scope& scope) {
  const auto& contract = scope.facts().contract;
  const auto* route = scope.route();
  const auto* major = route != nullptr ? contract.major_of(*route) : nullptr;
  if (major == nullptr || !route->path.parameters().empty()) return {};
  const auto at = major->prefix.rfind(major->number);
  std::int64_t newest = 0;
  for (const auto& served : contract.majors) newest = std::max(newest, parse_digits(served.number).value_or(0));
  std::vector<Item> items;
  for (const auto& number :
       {std::to_string(newest + 1), major->number + ".0", major->number + ".1", major->number + ".0.0"}) {
    items.push_back({.value = route->path.fill({}).replace(at, major->number.size(), number), .label = number});
  }
  return items;
}

/// Each route under a deprecation that is `over` or not, at the newest version to which that deprecation applies.
template <bool Over>
std::vector<Item> deprecated_routes(const Scope& scope) {
  const auto& facts = scope.facts();
  const auto& contract = facts.contract;
  std::vector<Item> items;
  for (const auto& deprecation : contract.deprecations) {
    if (!deprecation.is_announced(facts.now()) || deprecation.is_over(facts.now()) != Over) continue;
    for (const auto& route : contract.routes) {
      if (deprecation.route.empty() ? !is_versioned_read(route) || facts.absent.contains(&route)
                                    : deprecation.route != route.name) {
        continue;
      }
      const auto& versions = facts.selectable(&route);
      const auto version = std::find_if(versions.rbegin(), versions.rend(), [&](const Version& candidate) {
        return contract.has_route_at(route, candidate) &&
               contract.deprecation_of(&route, candidate, facts.now()) == &deprecation;
      });
      if (version == versions.rend()) continue;
      auto& item = items.emplace_back(route_item(facts, route));
      item.fields.push_back({"version", version->text});
      item.version = *version;
      item.place = deprecation.place;
      item.label = name_at(contract, route, *version);
      if (deprecation.version && contract.selector(Selector::Kind::path) == nullptr) {
        item.label += " at " + version->text;
      }
      if (!is_safe_method(route.method)) {
        item.obstacle = "pinproof does not know what this write would do; check it with a scenario of your own";
      }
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
      {"writable", {"read", "update", "delete"}, writable_resources},
      {"updatable", {"read", "update", "delete", "other_example"}, updatable_resources},
      {"twins", {"version", "id"}, twin_routes},
      {"twins-with-ids", {"version", "id"}, twin_routes_with_ids},
      {"foreign-paths", {}, foreign_paths},
  };
}

}  // namespace pinproof::harness
