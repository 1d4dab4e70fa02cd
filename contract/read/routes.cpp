#include <map>

#include <fmt/core.h>

#include "contract/read/address.hpp"
#include "contract/read/sections.hpp"
#include "contract/read/values.hpp"
#include "formats/http.hpp"

namespace pinproof::reading {
namespace {

void read_discovery(const Node& node, const Place& place, RouteBook& routes, Contract& contract) {
  node.allow_keys({"route", "current", "floor", "supported", "gated", "pinned", "effective", "source", "auth",
                   "versioned", "body"});
  const Node& name = required(node, "route", "name it, as in 'route: GET /versions'");
  auto route = read_route_name(name, contract, flag_at(node, "versioned", false));
  if (route.method != "GET") name.fail("discovery is read with GET", "change the method");
  route.operation = Route::Operation::discovery;
  route.body = json_at(node, "body");
  read_access(node, contract, route);
  contract.discovery = Discovery{routes.add(std::move(route), name).name,
                                 spot_at(node, "current"),
                                 spot_at(node, "floor"),
                                 spot_at(node, "supported"),
                                 spot_at(node, "gated"),
                                 spot_at(node, "pinned"),
                                 spot_at(node, "effective"),
                                 spot_at(node, "source"),
                                 place};
}

void read_creates(const Node& node, const Contract& contract, Route& route) {
  const bool may_create = route.operation == Route::Operation::fixed || route.operation == Route::Operation::create;
  if (!may_create || is_safe_method(route.method)) {
    node.fail(fmt::format("{} cannot create records", route.name), "for what it answers, write 'returns'");
  }
  route.operation = Route::Operation::create;
  route.request.nested = read_nested(node, contract);
  if (route.request.nested.empty()) node.fail("this creates nothing", "name a resource");
  route.resource = route.request.nested.size() == 1 ? route.request.nested.front().resource : "";
  route.response.nested.clear();
  if (!route.resource.empty()) route.response.nested = {{{}, route.resource}};
}

void read_route_details(const Node& details, SchemaFiles& files, const Contract& contract, Route& route) {
  read_access(details, contract, route);
  if (auto schema = schema_at(details, "schema", files)) route.response.schema = std::move(schema);
  if (auto schema = schema_at(details, "request_schema", files)) route.request.schema = std::move(schema);
  if (const Node* creates = given(details, "creates")) read_creates(*creates, contract, route);
  if (auto body = json_at(details, "body")) {
    route.body = std::move(body);
    if (route.operation == Route::Operation::create) route.response.nested.clear();
  }
  if (const Node* returns = given(details, "returns")) route.response.nested = read_nested(*returns, contract);
  if (const Node* status = given(details, "status")) route.status = read_success_status(*status);
}

/// Reads the entries of `routes`, each of which is a new route or adjusts one that another section made.
class RouteReader {
 public:
  RouteReader(SchemaFiles& files, RouteBook& routes, const Contract& contract)
      : files_(files), routes_(routes), contract_(contract) {}

  void read(const Node& name, const Node& details) {
    details.allow_keys(
        {"schema", "request_schema", "returns", "creates", "body", "status", "auth", "versioned", "optional"});
    auto written = read_route_name(name, contract_, flag_at(details, "versioned", true));
    Route* route = routes_.same_as(written);
    if (route == nullptr) {
      route = &routes_.add(std::move(written), name);
    } else if (const auto first = entries_.find(route->name); first != entries_.end()) {
      fail_repeated(name, route->name, first->second);
    } else {
      adjust(*route, written, details);
    }
    entries_.emplace(route->name, name.place());
    read_route_details(details, files_, contract_, *route);
  }

 private:
  /// The entry's names for the parameters win, since its query and its body use them.
  void adjust(Route& route, const Route& written, const Node& details) {
    if (route.operation != Route::Operation::discovery) routes_.respell(route, written);
    if (!written.query.empty()) route.query = written.query;
    route.versioned = flag_at(details, "versioned", route.versioned);
  }

  SchemaFiles& files_;
  RouteBook& routes_;
  const Contract& contract_;
  std::map<std::string, Place> entries_;
};

}  // namespace

void read_routes(const Node& root, SchemaFiles& files, RouteBook& routes, Contract& contract) {
  if (const Node* discovery = given(root, "discovery")) {
    read_discovery(*discovery, key_of(root, "discovery").place(), routes, contract);
  }
  RouteReader reader(files, routes, contract);
  if (const Node* section = given(root, "routes"); section != nullptr && section->is_mapping()) {
    const auto is_excluded = [](const Node& details) { return details.is_null() && !details.is_blank(); };
    for (const auto& [name, details] : section->members()) {
      if (!is_excluded(details)) reader.read(name, details);
    }
    for (const auto& [name, details] : section->members()) {
      if (!is_excluded(details)) continue;
      contract.excluded.push_back(read_route_name(name, contract));
      // The mock serves it all the same, and other sections may refer to it.
      if (routes.find(name) == nullptr) reader.read(name, details);
    }
  } else {
    for (const auto& name : items_at(root, "routes")) {
      if (name.is_mapping()) name.fail("a list of routes holds only names", "for details, take the dashes out");
      reader.read(name, Node::mapping({}, name.place()));
    }
  }
  routes.put_discovery_last();
}

}  // namespace pinproof::reading
