#include <map>

#include <fmt/core.h>

#include "contract/load/address.hpp"
#include "contract/load/sections.hpp"
#include "contract/load/values.hpp"
#include "formats/http/http.hpp"

namespace pinproof::reading {
namespace {

void read_discovery(const Node& node, const Place& place, EndpointRegistry& endpoints, Contract& contract) {
  node.allow_keys({"route", "current", "floor", "supported", "gated", "pinned", "effective", "source", "auth",
                   "versioned", "body"});
  const Node& name = required(node, "route", "name it, as in 'route: GET /versions'");
  auto endpoint = read_endpoint_name(name, contract, flag_at(node, "versioned", false));
  if (!endpoint.is_read()) name.fail("discovery is read with GET", "change the method");
  endpoint.operation = Endpoint::Operation::discovery;
  endpoint.body = json_at(node, "body");
  read_access(node, contract, endpoint);
  contract.discovery = Discovery{endpoints.add(std::move(endpoint), name).name,
                                 location_at(node, "current"),
                                 location_at(node, "floor"),
                                 location_at(node, "supported"),
                                 location_at(node, "gated"),
                                 location_at(node, "pinned"),
                                 location_at(node, "effective"),
                                 location_at(node, "source"),
                                 place};
}

void read_creates(const Node& node, const Contract& contract, Endpoint& endpoint) {
  const bool may_create =
      endpoint.operation == Endpoint::Operation::fixed || endpoint.operation == Endpoint::Operation::create;
  if (!may_create || is_safe_method(endpoint.method)) {
    node.fail(fmt::format("{} cannot create records", endpoint.name), "for what it answers, write 'returns'");
  }
  endpoint.operation = Endpoint::Operation::create;
  endpoint.request.nested = read_nested(node, contract);
  if (endpoint.request.nested.empty()) node.fail("this creates nothing", "name a resource");
  endpoint.resource = endpoint.request.nested.size() == 1 ? endpoint.request.nested.front().resource : "";
  endpoint.response.nested.clear();
  if (!endpoint.resource.empty()) endpoint.response.nested = {{{}, endpoint.resource}};
}

void read_endpoint_details(const Node& details, SchemaFiles& files, const Contract& contract, Endpoint& endpoint) {
  read_access(details, contract, endpoint);
  if (auto schema = schema_at(details, "schema", files)) endpoint.response.schema = std::move(schema);
  if (auto schema = schema_at(details, "request_schema", files)) endpoint.request.schema = std::move(schema);
  if (const Node* creates = given(details, "creates")) read_creates(*creates, contract, endpoint);
  if (auto body = json_at(details, "body")) {
    endpoint.body = std::move(body);
    if (endpoint.operation == Endpoint::Operation::create) endpoint.response.nested.clear();
  }
  if (const Node* returns = given(details, "returns")) endpoint.response.nested = read_nested(*returns, contract);
  if (const Node* status = given(details, "status")) endpoint.status = read_success_status(*status);
}

/// Reads the entries of `routes`, each of which is a new route or adjusts one that another section made.
class EndpointReader {
 public:
  EndpointReader(SchemaFiles& files, EndpointRegistry& endpoints, const Contract& contract)
      : files_(files), endpoints_(endpoints), contract_(contract) {}

  void read(const Node& name, const Node& details) {
    details.allow_keys(
        {"schema", "request_schema", "returns", "creates", "body", "status", "auth", "versioned", "optional"});
    auto written = read_endpoint_name(name, contract_, flag_at(details, "versioned", true));
    Endpoint* endpoint = endpoints_.same_as(written);
    if (endpoint == nullptr) {
      endpoint = &endpoints_.add(std::move(written), name);
    } else if (const auto first = entries_.find(endpoint->name); first != entries_.end()) {
      fail_repeated(name, endpoint->name, first->second);
    } else {
      adjust(*endpoint, written, details);
    }
    entries_.emplace(endpoint->name, name.place());
    read_endpoint_details(details, files_, contract_, *endpoint);
  }

 private:
  /// The entry's names for the parameters win, since its query and its body use them.
  void adjust(Endpoint& endpoint, const Endpoint& written, const Node& details) {
    if (endpoint.operation != Endpoint::Operation::discovery) endpoints_.respell(endpoint, written);
    if (!written.query.empty()) endpoint.query = written.query;
    endpoint.versioned = flag_at(details, "versioned", endpoint.versioned);
  }

  SchemaFiles& files_;
  EndpointRegistry& endpoints_;
  const Contract& contract_;
  std::map<std::string, Place> entries_;
};

}  // namespace

void read_endpoints(const Node& root, SchemaFiles& files, EndpointRegistry& endpoints, Contract& contract) {
  if (const Node* discovery = given(root, "discovery")) {
    read_discovery(*discovery, key_of(root, "discovery").place(), endpoints, contract);
  }
  EndpointReader reader(files, endpoints, contract);
  if (const Node* section = given(root, "routes"); section != nullptr && section->is_mapping()) {
    const auto is_excluded = [](const Node& details) { return details.is_null() && !details.is_blank(); };
    for (const auto& [name, details] : section->members()) {
      if (!is_excluded(details)) reader.read(name, details);
    }
    for (const auto& [name, details] : section->members()) {
      if (!is_excluded(details)) continue;
      contract.excluded.push_back(read_endpoint_name(name, contract));
      // The mock serves it all the same, and other sections may refer to it.
      if (endpoints.find(name) == nullptr) reader.read(name, details);
    }
  } else {
    for (const auto& name : items_at(root, "routes")) {
      if (name.is_mapping()) name.fail("a list of routes holds only names", "for details, take the dashes out");
      reader.read(name, Node::mapping({}, name.place()));
    }
  }
  endpoints.put_discovery_last();
}

}  // namespace pinproof::reading
