#include "mockserver/pipeline/request/routing.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "formats/http/url.hpp"
#include "formats/text/collect.hpp"
#include "formats/text/text.hpp"

namespace pinproof::mock {
namespace {

bool matches_method(const Endpoint& endpoint, std::string_view method) {
  return endpoint.method == method || (method == "HEAD" && endpoint.method == "GET");
}

bool is_at(const Contract& contract, const Endpoint& endpoint, const Version& version) {
  return !endpoint.versioned || contract.has_endpoint_at(endpoint, version);
}

const Major* major_in_path(const Contract& contract, std::string_view path) {
  const auto found = std::ranges::find_if(contract.majors, [&](const Major& major) {
    return path.starts_with(major.prefix) && (path.size() == major.prefix.size() || path[major.prefix.size()] == '/');
  });
  return found == contract.majors.end() ? nullptr : &*found;
}

/// Removes a path selector's prefix, unless the whole path matches better: /videos is not version "ideos".
void strip_prefix(const Api& api, const VersionFormat& prefix, Routing& routing) {
  if (!routing.path.starts_with(prefix.before)) return;
  const auto end = std::min(routing.path.find('/', prefix.before.size()), routing.path.size());
  const auto value = prefix.within(std::string_view(routing.path).substr(0, end));
  if (!value) return;

  auto rest = end == routing.path.size() ? "/" : routing.path.substr(end);
  auto endpoints = filter(api.endpoints_at(rest), &Endpoint::versioned);
  if (!routing.endpoints.empty()) {
    const bool is_version = parse_digits(*value) || api.contract.versions.scheme.parse(*value);
    if (!routing.endpoints.front()->versioned || !is_version) return;
  }
  routing.path_version = percent_decode(*value);
  routing.prefix = routing.path.substr(0, end);
  routing.path = std::move(rest);
  routing.endpoints = std::move(endpoints);
}

std::vector<std::string> allowed_methods(const Contract& contract, const Trace& trace) {
  std::vector<std::string> methods;

  for (const Endpoint* endpoint : trace.routing.endpoints) {
    if (!is_at(contract, *endpoint, trace.resolution.version)) continue;
    methods.push_back(endpoint->method);
    if (endpoint->method == "GET") methods.emplace_back("HEAD");
  }
  remove_duplicates(methods);
  return methods;
}

}  // namespace

Routing match_target(const Call& call) {
  Routing routing;
  routing.path = path_of(call.request->target);
  routing.query = parse_query(query_of(call.request->target));
  routing.major = major_in_path(call.contract(), routing.path);
  routing.endpoints = call.api->endpoints_at(routing.path);
  if (const Selector* selector = call.contract().path_selector()) {
    strip_prefix(*call.api, selector->format, routing);
  }
  return routing;
}

const Endpoint* likely_endpoint(const Routing& routing, std::string_view method) {
  for (const Endpoint* endpoint : routing.endpoints) {
    if (matches_method(*endpoint, method)) return endpoint;
  }
  return routing.endpoints.empty() ? nullptr : routing.endpoints.front();
}

const Endpoint* endpoint_at(const Call& call, const Routing& routing, const Version& version) {
  for (const Endpoint* endpoint : routing.endpoints) {
    if (matches_method(*endpoint, call.request->method) && is_at(call.contract(), *endpoint, version)) return endpoint;
  }
  return nullptr;
}

Problem no_such_endpoint(const Call& call, const Trace& trace) {
  const auto& method = call.request->method;
  const Endpoint* likely = likely_endpoint(trace.routing, method);
  if (likely != nullptr && matches_method(*likely, method)) {
    return {ErrorKind::not_found, fmt::format("Version {} has no {}.", trace.resolution.version.text, likely->name)};
  }
  const auto methods = allowed_methods(call.contract(), trace);
  if (methods.empty()) return {ErrorKind::not_found, "There is nothing at this path."};
  return {ErrorKind::method_not_allowed,
          fmt::format("This path takes {}.", one_of(methods)),
          {{"Allow", join(methods, ", ")}}};
}

}  // namespace pinproof::mock
