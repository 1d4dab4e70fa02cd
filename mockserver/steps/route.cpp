#include "mockserver/steps/route.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "formats/text.hpp"
#include "formats/url.hpp"

namespace pinproof::mock {
namespace {

bool answers_method(const Route& route, std::string_view method) {
  return route.method == method || (method == "HEAD" && route.method == "GET");
}

bool is_at(const Contract& contract, const Route& route, const Version& version) {
  return !route.versioned || contract.has_route_at(route, version);
}

const Major* major_in_path(const Contract& contract, std::string_view path) {
  const auto found = std::ranges::find_if(contract.majors, [&](const Major& major) {
    return path.starts_with(major.prefix) && (path.size() == major.prefix.size() || path[major.prefix.size()] == '/');
  });
  return found == contract.majors.end() ? nullptr : &*found;
}

/// Takes a path selector's prefix off, unless the whole path is a better fit: /videos is not version "ideos".
void strip_prefix(const Api& api, const Spelling& prefix, Routing& routing) {
  if (!routing.path.starts_with(prefix.before)) return;
  const auto end = std::min(routing.path.find('/', prefix.before.size()), routing.path.size());
  const auto value = prefix.within(std::string_view(routing.path).substr(0, end));
  if (!value) return;

  auto rest = end == routing.path.size() ? "/" : routing.path.substr(end);
  auto routes = api.routes.at(rest);
  std::erase_if(routes, [](const Route* route) { return !route->versioned; });
  if (!routing.routes.empty()) {
    const bool names_version = parse_digits(*value) || api.contract.versions.scheme.parse(*value);
    if (!routing.routes.front()->versioned || !names_version) return;
  }
  routing.path_version = percent_decode(*value);
  routing.prefix = routing.path.substr(0, end);
  routing.path = std::move(rest);
  routing.routes = std::move(routes);
}

std::vector<std::string> allowed_methods(const Contract& contract, const Trace& trace) {
  std::vector<std::string> methods;
  const auto allow = [&](const std::string& method) {
    if (std::ranges::find(methods, method) == methods.end()) methods.push_back(method);
  };
  for (const Route* route : trace.routing.routes) {
    if (!is_at(contract, *route, trace.resolution.version)) continue;
    allow(route->method);
    if (route->method == "GET") allow("HEAD");
  }
  return methods;
}

}  // namespace

Routing route_target(const Call& call) {
  Routing routing;
  routing.path = path_of(call.request->target);
  routing.query = parse_query(query_of(call.request->target));
  routing.major = major_in_path(call.contract(), routing.path);
  routing.routes = call.api->routes.at(routing.path);
  if (const Selector* selector = call.contract().selector(Selector::Kind::path)) {
    strip_prefix(*call.api, selector->spelling, routing);
  }
  return routing;
}

const Route* likely_route(const Routing& routing, std::string_view method) {
  for (const Route* route : routing.routes) {
    if (answers_method(*route, method)) return route;
  }
  return routing.routes.empty() ? nullptr : routing.routes.front();
}

const Route* route_at(const Call& call, const Routing& routing, const Version& version) {
  for (const Route* route : routing.routes) {
    if (answers_method(*route, call.request->method) && is_at(call.contract(), *route, version)) return route;
  }
  return nullptr;
}

Problem no_such_route(const Call& call, const Trace& trace) {
  const auto& method = call.request->method;
  const Route* likely = likely_route(trace.routing, method);
  if (likely != nullptr && answers_method(*likely, method)) {
    return {ErrorKind::not_found, fmt::format("Version {} has no {}.", trace.resolution.version.text, likely->name)};
  }
  const auto methods = allowed_methods(call.contract(), trace);
  if (methods.empty()) return {ErrorKind::not_found, "There is nothing at this path."};
  return {ErrorKind::method_not_allowed,
          fmt::format("This path takes {}.", one_of(methods)),
          {{"Allow", join(methods, ", ")}}};
}

}  // namespace pinproof::mock
