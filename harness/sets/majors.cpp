#include <algorithm>

#include "formats/text.hpp"
#include "harness/sets/set.hpp"
#include "harness/survey/facts.hpp"

namespace pinproof::harness {
namespace {

/// The routes that read a record at this route's path, under its own major or any other.
std::set<const Route*> namesakes_of(const Facts& facts, const Route& route) {
  const auto* own = facts.contract.major_of(route);
  const auto path = PathTemplate{route.path.text.substr(own != nullptr ? own->prefix.size() : 0)}.fill({});
  std::set<const Route*> namesakes;
  const auto add_under = [&](const Major* major) {
    for (const auto* other : facts.index.routes_at((major != nullptr ? major->prefix : "") + path)) {
      if (other->operation == Route::Operation::read && facts.contract.major_of(*other) == major)
        namesakes.insert(other);
    }
  };
  add_under(nullptr);
  for (const auto& major : facts.contract.majors) add_under(&major);
  return namesakes;
}

/// The same detail route under another major than that of the route in view.
std::vector<Item> twin_routes(const Scope& scope) {
  const auto& facts = scope.facts();
  const auto& contract = facts.contract;
  const auto* own = scope.route();
  const auto own_version = own != nullptr ? facts.newest_described(*own) : std::nullopt;
  if (own_version) own = route_for(facts, own->resource, Route::Operation::read, *own_version);
  if (own == nullptr || !own_version) return {};
  const auto arguments = facts.arguments(*own, *own_version);
  const auto id = arguments == nullptr ? "{id}" : arguments->values.empty() ? "" : arguments->values.back().value;

  std::vector<Item> items;
  for (const auto* route : namesakes_of(facts, *own)) {
    const auto apart = [&](const Version& version) {
      return facts.is_live(*route, version) && (contract.major_of(*route) != contract.major_of(*own) ||
                                                facts.scope_of(version) != facts.scope_of(*own_version));
    };
    const auto& versions = facts.selectable(route);
    const auto version = std::find_if(versions.rbegin(), versions.rend(), apart);
    if (version == versions.rend()) continue;
    items.push_back({.value = route->name, .fields = {{"version", version->text}, {"id", id}}, .label = route->name});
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

}  // namespace

std::vector<Set> major_sets() {
  return {
      {"twins", {"version", "id"}, twin_routes},
      {"twins-with-ids", {"version", "id"}, twin_routes_with_ids},
      {"foreign-paths", {}, foreign_paths},
  };
}

}  // namespace pinproof::harness
