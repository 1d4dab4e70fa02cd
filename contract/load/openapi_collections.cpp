#include <algorithm>
#include <map>

#include <nlohmann/json.hpp>

#include "contract/load/address.hpp"
#include "contract/load/sections.hpp"
#include "contract/operation_spec.hpp"
#include "formats/text/text.hpp"

namespace pinproof::reading {
namespace {

using Operation = Endpoint::Operation;

/// The described routes of one path, by method.
using Methods = std::map<std::string, Endpoint*, std::less<>>;

Endpoint* endpoint_by(const Methods& methods, std::string_view method) {
  const auto found = methods.find(method);
  return found != methods.end() ? found->second : nullptr;
}

const OperationSpec& newest_spec(const Endpoint& endpoint) {
  return **std::find_if(endpoint.specs.rbegin(), endpoint.specs.rend(),
                        [](const auto& spec) { return spec->has_endpoint; });
}

Json newest_response(const Endpoint* endpoint) {
  return endpoint != nullptr ? newest_spec(*endpoint).sample(Direction::response) : Json();
}

/// Where a list's body has its records: it is the array, or the first of its members that is an array of objects.
std::optional<Pointer> items_in(const Json& list) {
  const auto holds_records = [](const Json& value) {
    return value.is_array() && !value.empty() && value.front().is_object();
  };
  if (holds_records(list)) return Pointer{{"*"}};
  if (!list.is_object()) return std::nullopt;
  for (const auto& member : list.items()) {
    if (holds_records(member.value())) return Pointer{{member.key(), "*"}};
  }
  return std::nullopt;
}

std::optional<std::string> id_field_of(const Json& record, const std::string& parameter) {
  for (const auto& name : {parameter, std::string("id"), std::string("uuid")}) {
    if (record.is_object() && record.contains(name) && (record[name].is_string() || record[name].is_number_integer())) {
      return name;
    }
  }
  return std::nullopt;
}

/// "/orders/{}/lines" gives "orders.lines".
std::string resource_name_for(const std::string& collection, const Contract& contract) {
  auto name = replace_all(replace_all(replace_all(collection, "/{}", ""), "/", "."), " ", "_");
  name = name.size() > 1 ? name.substr(1) : "records";
  while (contract.resource(name) != nullptr) name += "_";
  return name;
}

/// Two records, so that a list has something to show. The store gives the second an id.
Resource resource_from(std::string name, Json record, const std::string& id, const Place& place) {
  if (record[id] == id) record[id] = id + "_1";
  Resource resource{.name = std::move(name), .id = {{id}}, .records = {share(record)}, .place = place};
  record.erase(id);
  resource.defaults = resource.records.emplace_back(share(std::move(record)));
  resource.record_places.assign(resource.records.size(), place);
  return resource;
}

void assign(Endpoint* endpoint, Operation operation, const std::string& resource, const Pointer& at = {}) {
  if (endpoint == nullptr) return;
  const bool writes = operation == Operation::create || operation == Operation::update;
  if (writes && !newest_spec(*endpoint).sample(Direction::request).is_object()) return;
  endpoint->operation = operation;
  endpoint->resource = resource;
  if (operation != Operation::remove) endpoint->response.nested = {{at, resource}};
  if (writes) endpoint->request.nested = {{{}, resource}};
}

void add_collection(const std::string& path, const Methods& on_all, const Methods& on_one, Contract& contract) {
  const Endpoint& any = *on_one.begin()->second;
  const auto parameter = any.path.parameters().back();
  const auto list = newest_response(endpoint_by(on_all, "GET"));
  const auto items = items_in(list);
  auto record = newest_response(endpoint_by(on_one, "GET"));
  if (!id_field_of(record, parameter) && items) record = *find_at(list, *items);
  if (!id_field_of(record, parameter)) record = newest_response(endpoint_by(on_all, "POST"));
  const auto id = id_field_of(record, parameter);
  if (!id) return;

  // A seed with a field that is called as a parent's parameter would lie only under the parent of that made-up id.
  for (const auto* methods : {&on_all, &on_one}) {
    for (const auto& [method, endpoint] : *methods) {
      for (const auto& parent : endpoint->path.parameters()) {
        if (parent != *id) record.erase(parent);
      }
    }
  }
  const auto name = resource_name_for(path, contract);
  contract.resources.push_back(resource_from(name, std::move(record), *id, any.place));
  if (items) assign(endpoint_by(on_all, "GET"), Operation::list, name, *items);
  assign(endpoint_by(on_all, "POST"), Operation::create, name);
  assign(endpoint_by(on_one, "GET"), Operation::read, name);
  for (const std::string_view method : {"PATCH", "PUT", "POST"}) {
    assign(endpoint_by(on_one, method), Operation::update, name);
  }
  assign(endpoint_by(on_one, "DELETE"), Operation::remove, name);
}

}  // namespace

void find_described_collections(Contract& contract) {
  std::map<std::string, Methods> paths;
  for (auto& endpoint : contract.endpoints) {
    if (!endpoint.is_documented() || endpoint.operation != Operation::fixed) continue;
    const auto path = endpoint.path.unnamed();
    paths[path.size() > 1 && path.ends_with('/') ? path.substr(0, path.size() - 1) : path][endpoint.method] = &endpoint;
  }
  for (const auto& [path, on_all] : paths) {
    const auto on_one = paths.find(path + "/{}");
    if (on_one != paths.end() && !path.ends_with('}')) add_collection(path, on_all, on_one->second, contract);
  }
}

}  // namespace pinproof::reading
