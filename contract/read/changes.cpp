#include <algorithm>
#include <ranges>

#include <fmt/core.h>

#include "contract/read/address.hpp"
#include "contract/read/edits.hpp"
#include "contract/read/sections.hpp"
#include "contract/read/values.hpp"
#include "contract/read/versions.hpp"

namespace pinproof::reading {
namespace {

const std::vector<std::string> change_verbs{"remove", "add",    "rename",    "move",      "retype",
                                            "map",    "status", "add_route", "drop_route"};

Route& read_changed_route(const Node& reference, RouteBook& routes) {
  Route& route = routes.read_reference(reference);
  if (!route.versioned) {
    reference.fail(fmt::format("{} is exempt from versions, so it has one shape", route.name),
                   "give it 'versioned: true'");
  }
  return route;
}

void read_field_change(const Node& node, std::string_view verb, RouteBook& routes, const Contract& contract,
                       Change& change) {
  change.edit = read_field_edit(node, verb);
  const Node* resource = given(node, "resource");
  const Node* route = given(node, "route");
  if ((resource == nullptr) == (route == nullptr)) {
    node.fail("a field belongs to one resource or one route", "write either 'resource' or 'route'");
  }
  change.owner =
      resource != nullptr ? read_resource_reference(*resource, contract) : read_changed_route(*route, routes).name;
  change.optional = flag_at(node, "optional", false);
  change.was_alias = flag_at(node, "alias", false);

  const auto* move = std::get_if<edit::Move>(&change.edit);
  const bool groups = move != nullptr && move->groups();
  change.in_request = !groups;
  if (const Node* in = given(node, "in")) {
    change.in_request = in->as_choice<bool>("direction", {{"request", true}, {"response", false}});
    change.in_response = !change.in_request;
    if (groups && change.in_request) {
      in->fail("nothing tells which group a request's member is in", "write 'in: response'");
    }
  }
}

void read_status_change(const Node& node, RouteBook& routes, Change& change) {
  node.allow_keys({"status", "route", "had_body", "note"});
  change.owner = read_changed_route(required(node, "route", "name the route whose status changes"), routes).name;
  const Node& status = node.require("status");
  if (!status.is_mapping()) {
    status.fail("a status changes from one to another", "write, for example, {from: 200, to: 201}");
  }
  status.allow_keys({"from", "to"});
  const edit::Status edit{read_success_status(required(status, "from", "give the old status")),
                          read_success_status(required(status, "to", "give the new status")),
                          flag_at(node, "had_body", true)};
  if (edit.from == edit.to && edit.had_body) {
    status.fail("this status does not change", "'from' is the old one, and 'to' the new");
  }
  change.edit = edit;
}

void read_presence_change(const Node& node, std::string_view verb, RouteBook& routes, Change& change) {
  node.allow_keys({verb, "note"});
  const bool adds = verb == "add_route";
  const Node& reference = node.require(verb);
  Route& route = read_changed_route(reference, routes);
  auto& version = adds ? route.added : route.dropped;
  if (version) {
    reference.fail(fmt::format("{} is {} in {} already", route.name, adds ? "added" : "dropped", version->text),
                   "keep one of the two");
  }
  version = change.version;
  if (route.added && route.dropped && *route.dropped <= *route.added) {
    reference.fail(
        fmt::format("{} is added in {} and dropped in {}", route.name, route.added->text, route.dropped->text),
        "it must be added first");
  }
  change.owner = route.name;
  change.edit = adds ? Edit(edit::AddRoute{}) : Edit(edit::DropRoute{});
}

Change read_change(const Node& node, const Version& version, RouteBook& routes, const Contract& contract) {
  if (!node.is_mapping()) {
    node.fail("a change is a mapping", "write, for example, {resource: widget, rename: /name, to: title}");
  }
  const auto& verb = change_verbs[kind_of(
      node, "change", change_verbs,
      {"resource", "route", "in", "optional", "note", "was", "from", "to", "key", "values", "had_body", "alias"})];
  Change change{.version = version, .note = text_at(node, "note"), .place = key_of(node, verb).place()};
  if (verb == "status") {
    read_status_change(node, routes, change);
  } else if (verb.ends_with("_route")) {
    read_presence_change(node, verb, routes, change);
  } else {
    read_field_change(node, verb, routes, contract, change);
  }
  return change;
}

/// Each change of status must end where the next one starts, and the last at the route's own.
void settle_statuses(Contract& contract) {
  for (const auto& change : std::views::reverse(contract.changes)) {
    const auto* status = std::get_if<edit::Status>(&change.edit);
    if (status == nullptr) continue;
    Route& route = *contract.routes.find(change.owner);
    if (!route.status) route.status = status->to;
    const int later = route.earlier_successes.empty() ? *route.status : route.earlier_successes.back().status;
    if (later != status->to) {
      throw InputError(change.place,
                       fmt::format("{} answers {} after this change, not {}", route.name, later, status->to),
                       "make 'to' agree with the route's status, or with its next change");
    }
    route.earlier_successes.push_back({change.version, status->from, status->had_body && status->from != 204});
  }
  for (auto& route : contract.routes) std::ranges::reverse(route.earlier_successes);
}

}  // namespace

void read_changes(const Node& root, RouteBook& routes, Contract& contract) {
  if (const Node* section = given(root, "changes"); section != nullptr && !section->is_mapping()) {
    section->fail("changes are listed by version", "write, for example, 'changes: {2: [...]}'");
  }
  for (const auto& [version, list] : read_by_version(members_at(root, "changes"), contract.versions)) {
    for (const auto& node : list.value.as_list())
      contract.changes.push_back(read_change(node, version, routes, contract));
  }
  settle_statuses(contract);
}

}  // namespace pinproof::reading
