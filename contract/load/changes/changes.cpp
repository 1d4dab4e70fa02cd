#include <algorithm>
#include <ranges>

#include <fmt/core.h>

#include "contract/load/endpoints/names.hpp"
#include "contract/load/sections.hpp"
#include "contract/load/values.hpp"
#include "contract/load/versions/versions.hpp"

namespace pinproof::loader {
namespace {

const std::vector<std::string> change_verbs{"remove", "add",    "rename",    "move",      "retype",
                                            "map",    "status", "add_route", "drop_route"};

Endpoint& read_changed_endpoint(const Node& reference, EndpointRegistry& endpoints) {
  Endpoint& endpoint = endpoints.read_reference(reference);
  if (!endpoint.versioned) {
    reference.fail(fmt::format("{} is not versioned, so it cannot have changes", endpoint.name),
                   "set 'versioned: true' on the endpoint, or remove this change");
  }
  return endpoint;
}

void read_field_change(const Node& node, std::string_view verb, EndpointRegistry& endpoints, const Contract& contract,
                       Change& change) {
  change.edit = read_field_edit(node, verb);
  const Node* resource = value_at(node, "resource");
  const Node* endpoint = value_at(node, "route");
  if ((resource == nullptr) == (endpoint == nullptr)) {
    node.fail("a field change needs exactly one resource or endpoint", "write either 'resource' or 'route'");
  }
  change.owner = resource != nullptr ? read_resource_reference(*resource, contract)
                                     : read_changed_endpoint(*endpoint, endpoints).name;
  change.optional = flag_at(node, "optional", false);
  change.was_alias = flag_at(node, "alias", false);

  const auto* move = std::get_if<edit::Move>(&change.edit);
  const bool groups = move != nullptr && move->groups();
  change.in_request = !groups;
  if (const Node* in = value_at(node, "in")) {
    change.in_request = in->as_choice<bool>("direction", {{"request", true}, {"response", false}});
    change.in_response = !change.in_request;
    if (groups && change.in_request) {
      in->fail("a move into groups cannot apply to requests", "write 'in: response'");
    }
  }
}

void read_status_change(const Node& node, EndpointRegistry& endpoints, Change& change) {
  node.allow_keys({"status", "route", "had_body", "note"});
  change.owner =
      read_changed_endpoint(required(node, "route", "name the endpoint whose status changes"), endpoints).name;
  const Node& status = node.require("status");
  if (!status.is_mapping()) {
    status.fail("a status change needs the old and the new status", "write, for example, {from: 200, to: 201}");
  }
  status.allow_keys({"from", "to"});
  const edit::Status edit{read_success_status(required(status, "from", "give the old status")),
                          read_success_status(required(status, "to", "give the new status")),
                          flag_at(node, "had_body", true)};
  if (edit.from == edit.to && edit.had_body) {
    status.fail("the old and the new status are the same", "put the old status in 'from' and the new status in 'to'");
  }
  change.edit = edit;
}

void read_presence_change(const Node& node, std::string_view verb, EndpointRegistry& endpoints, Change& change) {
  node.allow_keys({verb, "note"});
  const bool adds = verb == "add_route";
  const Node& reference = node.require(verb);
  Endpoint& endpoint = read_changed_endpoint(reference, endpoints);
  auto& version = adds ? endpoint.added : endpoint.dropped;
  if (version) {
    reference.fail(fmt::format("{} is already {} in {}", endpoint.name, adds ? "added" : "dropped", version->text),
                   "remove one of the two changes");
  }
  version = change.version;
  if (endpoint.added && endpoint.dropped && *endpoint.dropped <= *endpoint.added) {
    reference.fail(
        fmt::format("{} is added in {} and dropped in {}", endpoint.name, endpoint.added->text, endpoint.dropped->text),
        "add the endpoint in an earlier version than the one that drops it");
  }
  change.owner = endpoint.name;
  change.edit = adds ? Edit(edit::AddEndpoint{}) : Edit(edit::DropEndpoint{});
}

Change read_change(const Node& node, const Version& version, EndpointRegistry& endpoints, const Contract& contract) {
  if (!node.is_mapping()) {
    node.fail("a change must be a mapping", "write, for example, {resource: widget, rename: /name, to: title}");
  }
  const auto& verb = change_verbs[read_kind(
      node, "change", change_verbs,
      {"resource", "route", "in", "optional", "note", "was", "from", "to", "key", "values", "had_body", "alias"})];
  Change change{.version = version, .note = text_at(node, "note"), .place = key_of(node, verb).place()};
  if (verb == "status") {
    read_status_change(node, endpoints, change);
  } else if (verb.ends_with("_route")) {
    read_presence_change(node, verb, endpoints, change);
  } else {
    read_field_change(node, verb, endpoints, contract, change);
  }
  return change;
}

/// Each status change must end at the status where the next one starts, and the last at the endpoint's own status.
void link_status_changes(Contract& contract) {
  for (const auto& change : std::views::reverse(contract.changes)) {
    const auto* status = std::get_if<edit::Status>(&change.edit);
    if (status == nullptr) continue;
    Endpoint& endpoint = *contract.endpoints.find(change.owner);
    if (!endpoint.status) endpoint.status = status->to;
    const int later = endpoint.earlier_successes.empty() ? *endpoint.status : endpoint.earlier_successes.back().status;
    if (later != status->to) {
      throw InputError(change.place,
                       fmt::format("{} returns {} after this change, not {}", endpoint.name, later, status->to),
                       "make 'to' match the endpoint's status, or the 'from' of its next status change");
    }
    endpoint.earlier_successes.push_back({change.version, status->from, status->had_body && status->from != 204});
  }
  for (auto& endpoint : contract.endpoints) std::ranges::reverse(endpoint.earlier_successes);
}

}  // namespace

void read_changes(const Node& root, EndpointRegistry& endpoints, Contract& contract) {
  if (const Node* section = value_at(root, "changes"); section != nullptr && !section->is_mapping()) {
    section->fail("'changes' must be a mapping from versions to changes", "write, for example, 'changes: {2: [...]}'");
  }
  for (const auto& [version, list] : read_by_version(members_at(root, "changes"), contract.versions)) {
    for (const auto& node : list.value.as_list())
      contract.changes.push_back(read_change(node, version, endpoints, contract));
  }
  link_status_changes(contract);
}

}  // namespace pinproof::loader
