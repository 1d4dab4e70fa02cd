#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "contract/load/address.hpp"
#include "contract/load/paging.hpp"
#include "contract/load/sections.hpp"
#include "contract/load/values.hpp"
#include "formats/text/text.hpp"

namespace pinproof::reading {
namespace {

using Operation = Endpoint::Operation;

struct Verb {
  std::string name;
  std::string method;
  Operation operation;
};

const std::vector<Verb> collection_verbs{
    {"list", "GET", Operation::list},      {"read", "GET", Operation::read},
    {"create", "POST", Operation::create}, {"update", "PATCH", Operation::update},
    {"replace", "PUT", Operation::update}, {"delete", "DELETE", Operation::remove}};

std::vector<Verb> read_verbs(const Node& details) {
  std::vector<std::string> names;
  names.reserve(collection_verbs.size());
  for (const auto& verb : collection_verbs) names.push_back(verb.name);
  std::set<std::string> wanted{"list", "read", "create", "update", "delete"};
  if (const Node* operations = given(details, "operations")) {
    wanted.clear();
    for (const auto& item : operations->as_list()) wanted.insert(names[item.as_choice("operation", names)]);
  }
  auto verbs = collection_verbs;
  std::erase_if(verbs, [&](const Verb& verb) { return !wanted.contains(verb.name); });
  return verbs;
}

/// One segment further down. An API that ends its collections with a slash ends everything with one.
std::string path_below(const std::string& path, std::string_view segment) {
  if (path == "/") return fmt::format("/{}", segment);
  return path.ends_with('/') ? fmt::format("{}{}/", path, segment) : fmt::format("{}/{}", path, segment);
}

std::string id_parameter(const Resource& resource, const std::string& collection) {
  const auto& field = resource.id.tokens.back();
  const auto braced = "{" + field + "}";
  if (placeholders_in(braced) != std::vector{field}) return "{id}";
  return collection.find(braced) == std::string::npos ? braced : fmt::format("{{{}_{}}}", resource.name, field);
}

std::vector<Assignment> read_assignments(const Node& action, std::string_view key) {
  std::vector<Assignment> assignments;
  for (const auto& [at, value] : members_at(action, key)) {
    assignments.push_back({read_plain_pointer(at), share(value.to_json())});
  }
  return assignments;
}

Action read_action(const Node& node, const Contract& contract) {
  node.allow_keys({"require", "code", "message", "set", "move_to"});
  Action action{read_assignments(node, "require"), text_at(node, "code"), text_at(node, "message"),
                read_assignments(node, "set")};
  if (const Node* target = given(node, "move_to")) action.move_to = read_resource_reference(*target, contract);
  return action;
}

/// Makes the routes of one resource that has a path.
class CollectionReader {
 public:
  CollectionReader(const Node& details, const Resource& resource, EndpointRegistry& endpoints, const Contract& contract)
      : details_(details),
        path_(*details.find("path")),
        resource_(resource),
        endpoints_(endpoints),
        contract_(contract) {}

  void add_endpoints(const Node& root) {
    const auto& collection = read_line(path_);
    if (collection.ends_with('}')) path_.fail("this is the path of a record", "write the collection's, without the id");
    const auto record = path_below(collection, id_parameter(resource_, collection));
    for (const auto& [name, method, operation] : read_verbs(details_)) {
      const bool on_collection = operation == Operation::list || operation == Operation::create;
      Endpoint& endpoint = add(method, on_collection ? collection : record, operation, path_);
      if (operation == Operation::list) describe_list(root, endpoint);
      if (operation == Operation::remove) endpoint.response.nested.clear();
      if (operation == Operation::create || operation == Operation::update) {
        endpoint.request.nested = endpoint.response.nested;
      }
    }
    for (const auto& [name, action] : members_at(details_, "actions")) {
      if (read_line(name).starts_with('/')) {
        name.fail("an action is named without a slash", "write " + name.text().substr(1));
      }
      Endpoint& endpoint = add("POST", path_below(record, name.text()), Operation::action, name);
      endpoint.action = read_action(action, contract_);
      if (!endpoint.action.move_to.empty()) endpoint.response.nested = {{{}, endpoint.action.move_to}};
    }
  }

 private:
  Endpoint& add(const std::string& method, const std::string& path, Operation operation, const Node& node) {
    auto endpoint = endpoint_at(method, read_address(node, path, contract_), node.place(), contract_);
    endpoint.operation = operation;
    endpoint.resource = resource_.name;
    endpoint.response.nested = {{{}, resource_.name}};
    read_access(details_, contract_, endpoint);
    return endpoints_.add(std::move(endpoint), node);
  }

  void describe_list(const Node& root, Endpoint& endpoint) const {
    const Node* list = given(details_, "list");
    const auto at = list != nullptr ? read_plain_pointer(*list) : Pointer{};
    endpoint.response.nested = {{at / "*", resource_.name}};
    endpoint.paging = read_paging(root, details_);
    if (at.empty() && endpoint.paging && needs_envelope(*endpoint.paging)) {
      throw InputError(resource_.place, "this list is a bare array, with no room for what 'paging' points at",
                       "say where the records are, as in 'list: /items', or write 'paging: false'");
    }
  }

  const Node& details_;
  const Node& path_;
  const Resource& resource_;
  EndpointRegistry& endpoints_;
  const Contract& contract_;
};

void refuse_endpoint_keys(const Node& details) {
  for (const auto* key : {"operations", "list", "paging", "actions"}) {
    if (given(details, key) == nullptr) continue;
    key_of(details, key).fail(fmt::format("'{}' is for a resource that has routes", key), "give this one a 'path'");
  }
}

/// By the outline of a record's path, such as "/articles/{}", and by its prefix.
using RecordPaths = std::map<std::pair<std::string, std::optional<std::string>>, std::string>;

RecordPaths record_paths(const Node& root, const Contract& contract) {
  RecordPaths paths;
  for (const auto& [name, details] : members_at(root, "resources")) {
    const Node* path = given(details, "path");
    if (path == nullptr) continue;
    const auto address = read_address(*path, path->text(), contract);
    const auto collection = address.path.unnamed();
    paths[{collection + (collection.ends_with('/') ? "{}" : "/{}"), address.only_under}] = name.text();
  }
  for (const auto& endpoint : contract.endpoints) {
    const bool is_on_a_record =
        !endpoint.resource.empty() && endpoint.operation != Operation::list && endpoint.operation != Operation::create;
    if (!endpoint.is_documented() || !is_on_a_record) continue;
    const auto path = endpoint.path.unnamed();
    paths.try_emplace({path.substr(0, path.rfind('}') + 1), endpoint.only_under}, endpoint.resource);
  }
  return paths;
}

std::vector<RecordParameter> records_in(const Endpoint& endpoint, const RecordPaths& paths) {
  std::vector<RecordParameter> records;
  for (const auto& name : endpoint.path.parameters()) {
    const auto braced = "{" + name + "}";
    const auto start = PathTemplate{endpoint.path.text.substr(0, endpoint.path.text.find(braced)) + braced}.unnamed();
    auto found = paths.find({start, endpoint.only_under});
    if (found == paths.end()) found = paths.find({start, std::nullopt});
    if (found != paths.end()) records.push_back({name, found->second});
  }
  return records;
}

std::vector<std::string> open_parameters_of(const Endpoint& endpoint, const std::set<std::string>& listed_resources) {
  auto names = endpoint.path.parameters();
  for (const auto& record : endpoint.records) {
    if (listed_resources.contains(record.resource)) std::erase(names, record.name);
  }
  for (const auto& field : endpoint.query) std::ranges::move(placeholders_in(field.value), std::back_inserter(names));
  return names;
}

}  // namespace

void read_collections(const Node& root, EndpointRegistry& endpoints, Contract& contract) {
  // The shared paging is checked even where no list uses it.
  read_paging(root, root);
  for (const auto& [name, details] : members_at(root, "resources")) {
    if (given(details, "path") == nullptr) {
      refuse_endpoint_keys(details);
    } else {
      CollectionReader(details, *contract.resource(name.text()), endpoints, contract).add_endpoints(root);
    }
  }
}

void link_records(const Node& root, Contract& contract) {
  const auto paths = record_paths(root, contract);
  std::set<std::string> listed_resources;
  for (const auto& endpoint : contract.endpoints) {
    if (endpoint.operation == Operation::list) listed_resources.insert(endpoint.resource);
  }
  for (auto& endpoint : contract.endpoints) {
    endpoint.records = records_in(endpoint, paths);
    endpoint.open_parameters = open_parameters_of(endpoint, listed_resources);
  }
}

}  // namespace pinproof::reading
