#include "contract/read/route_book.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "contract/read/address.hpp"
#include "contract/read/values.hpp"
#include "formats/text.hpp"

namespace pinproof::reading {

RouteBook::RouteBook(Contract& contract) : contract_(contract) {
  for (const auto& route : contract.routes) {
    positions_by_outline_[outline(route)].push_back(contract.routes.position_of(route));
  }
}

Route& RouteBook::add(Route route, const Node& node) {
  if (const Route* namesake = contract_.route(route.name)) fail_repeated(node, route.name, namesake->place);
  for (const Route* other : alike(route)) {
    if (other->only_under == route.only_under) fail_repeated(node, route.name, other->place);
    if (route.versioned && other->versioned && (!route.only_under || !other->only_under)) {
      node.fail(fmt::format("{} overlaps {}", route.name, other->name),
                "write both with a prefix, or only one without");
    }
  }
  return add_unchecked(std::move(route));
}

Route& RouteBook::add_unchecked(Route route) {
  positions_by_outline_[outline(route)].push_back(contract_.routes.size());
  return contract_.routes.push_back(std::move(route));
}

void RouteBook::respell(Route& route, const Route& other) {
  auto respelled = route;
  respelled.name = other.name;
  respelled.path = other.path;
  contract_.routes.replace(route, std::move(respelled));
}

void RouteBook::put_discovery_last() {
  auto routes = std::exchange(contract_.routes, {});
  positions_by_outline_.clear();
  std::ranges::stable_partition(routes,
                                [](const Route& route) { return route.operation != Route::Operation::discovery; });
  for (auto& route : routes) add_unchecked(std::move(route));
}

Route* RouteBook::same_as(const Route& route) {
  const auto others = alike(route);
  const auto same = std::ranges::find(others, route.only_under, &Route::only_under);
  return same == others.end() ? nullptr : *same;
}

Route* RouteBook::find(const Node& reference) {
  if (Route* named = contract_.routes.find(read_written_route(reference).name())) return named;
  const auto wanted = read_route_name(reference, contract_);
  if (Route* same = same_as(wanted)) return same;
  auto candidates = alike(wanted);
  std::erase_if(candidates,
                [&](const Route* route) { return !route->versioned || (route->only_under && wanted.only_under); });
  if (candidates.size() > 1) {
    reference.fail(fmt::format("{} is under several prefixes", wanted.name),
                   fmt::format("write {} or {}", candidates[0]->name, candidates[1]->name));
  }
  return candidates.empty() ? nullptr : candidates.front();
}

Route& RouteBook::read_reference(const Node& reference) {
  if (Route* route = find(reference)) return *route;
  std::vector<std::string> names;
  names.reserve(contract_.routes.size());
  for (const auto& route : contract_.routes) names.push_back(route.name);
  reference.fail(fmt::format("unknown route '{}'", reference.text()),
                 closest(reference.text(), names) ? suggest(reference.text(), names) : "add it under 'routes'");
}

std::vector<Route*> RouteBook::alike(const Route& route) {
  std::vector<Route*> routes;
  const auto found = positions_by_outline_.find(outline(route));
  if (found == positions_by_outline_.end()) return routes;
  for (const auto position : found->second) routes.push_back(&contract_.routes[position]);
  return routes;
}

}  // namespace pinproof::reading
