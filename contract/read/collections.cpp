#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "contract/read/address.hpp"
#include "contract/read/paging.hpp"
#include "contract/read/sections.hpp"
#include "contract/read/values.hpp"
#include "formats/text.hpp"

namespace pinproof::reading {
namespace {

using Operation = Route::Operation;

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
  CollectionReader(const Node& details, const Resource& resource, RouteBook& routes, const Contract& contract)
      : details_(details), path_(*details.find("path")), resource_(resource), routes_(routes), contract_(contract) {}

  void add_routes(const Node& root) {
    const auto& collection = read_line(path_);
    if (collection.ends_with('}')) path_.fail("this is the path of a record", "write the collection's, without the id");
    const auto record = path_below(collection, id_parameter(resource_, collection));
    for (const auto& [name, method, operation] : read_verbs(details_)) {
      const bool on_collection = operation == Operation::list || operation == Operation::create;
      Route& route = add(method, on_collection ? collection : record, operation, path_);
      if (operation == Operation::list) describe_list(root, route);
      if (operation == Operation::remove) route.response.nested.clear();
      if (operation == Operation::create || operation == Operation::update) {
        route.request.nested = route.response.nested;
      }
    }
    for (const auto& [name, action] : members_at(details_, "actions")) {
      if (read_line(name).starts_with('/')) {
        name.fail("an action is named without a slash", "write " + name.text().substr(1));
      }
      Route& route = add("POST", path_below(record, name.text()), Operation::action, name);
      route.action = read_action(action, contract_);
      if (!route.action.move_to.empty()) route.response.nested = {{{}, route.action.move_to}};
    }
  }

 private:
  Route& add(const std::string& method, const std::string& path, Operation operation, const Node& node) {
    auto route = route_at(method, read_address(node, path, contract_), node.place(), contract_);
    route.operation = operation;
    route.resource = resource_.name;
    route.response.nested = {{{}, resource_.name}};
    read_access(details_, contract_, route);
    return routes_.add(std::move(route), node);
  }

  void describe_list(const Node& root, Route& route) const {
    const Node* list = given(details_, "list");
    const auto at = list != nullptr ? read_plain_pointer(*list) : Pointer{};
    route.response.nested = {{at / "*", resource_.name}};
    route.paging = read_paging(root, details_);
    if (at.empty() && route.paging && needs_envelope(*route.paging)) {
      throw InputError(resource_.place, "this list is a bare array, with no room for what 'paging' points at",
                       "say where the records are, as in 'list: /items', or write 'paging: false'");
    }
  }

  const Node& details_;
  const Node& path_;
  const Resource& resource_;
  RouteBook& routes_;
  const Contract& contract_;
};

void refuse_route_keys(const Node& details) {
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
    const auto collection = outline(address.path);
    paths[{collection + (collection.ends_with('/') ? "{}" : "/{}"), address.only_under}] = name.text();
  }
  for (const auto& route : contract.routes) {
    const bool is_on_a_record =
        !route.resource.empty() && route.operation != Operation::list && route.operation != Operation::create;
    if (route.editions.empty() || !is_on_a_record) continue;
    const auto path = outline(route.path);
    paths.try_emplace({path.substr(0, path.rfind('}') + 1), route.only_under}, route.resource);
  }
  return paths;
}

std::vector<RecordParameter> records_in(const Route& route, const RecordPaths& paths) {
  std::vector<RecordParameter> records;
  for (const auto& name : route.path.parameters()) {
    const auto braced = "{" + name + "}";
    const auto start = outline(PathTemplate{route.path.text.substr(0, route.path.text.find(braced)) + braced});
    auto found = paths.find({start, route.only_under});
    if (found == paths.end()) found = paths.find({start, std::nullopt});
    if (found != paths.end()) records.push_back({name, found->second});
  }
  return records;
}

std::vector<std::string> open_parameters_of(const Route& route, const std::set<std::string>& listed_resources) {
  auto names = route.path.parameters();
  for (const auto& record : route.records) {
    if (listed_resources.contains(record.resource)) std::erase(names, record.name);
  }
  for (const auto& field : route.query) std::ranges::move(placeholders_in(field.value), std::back_inserter(names));
  return names;
}

}  // namespace

void read_collections(const Node& root, RouteBook& routes, Contract& contract) {
  // The shared paging is checked even where no list uses it.
  read_paging(root, root);
  for (const auto& [name, details] : members_at(root, "resources")) {
    if (given(details, "path") == nullptr) {
      refuse_route_keys(details);
    } else {
      CollectionReader(details, *contract.resource(name.text()), routes, contract).add_routes(root);
    }
  }
}

void link_records(const Node& root, Contract& contract) {
  const auto paths = record_paths(root, contract);
  std::set<std::string> listed_resources;
  for (const auto& route : contract.routes) {
    if (route.operation == Operation::list) listed_resources.insert(route.resource);
  }
  for (auto& route : contract.routes) {
    route.records = records_in(route, paths);
    route.open_parameters = open_parameters_of(route, listed_resources);
  }
}

}  // namespace pinproof::reading
