#include <algorithm>

#include "formats/text/text.hpp"
#include "harness/sets/set.hpp"
#include "harness/survey/target_info.hpp"

namespace pinproof::harness {
namespace {

/// The routes that read a record at this route's path, under its own major or any other.
std::set<const Endpoint*> namesakes_of(const TargetInfo& info, const Endpoint& endpoint) {
  const auto* own = info.contract.major_of(endpoint);
  const auto path = PathTemplate{endpoint.path.text.substr(own != nullptr ? own->prefix.size() : 0)}.fill({});
  std::set<const Endpoint*> namesakes;
  const auto add_under = [&](const Major* major) {
    for (const auto* other : info.index.endpoints_at((major != nullptr ? major->prefix : "") + path)) {
      if (other->operation == Endpoint::Operation::read && info.contract.major_of(*other) == major)
        namesakes.insert(other);
    }
  };
  add_under(nullptr);
  for (const auto& major : info.contract.majors) add_under(&major);
  return namesakes;
}

/// The same detail route under another major than that of the route in view.
std::vector<Item> twin_endpoints(const Scope& scope) {
  const auto& info = scope.info();
  const auto& contract = info.contract;
  const auto* own = scope.endpoint();
  const auto own_version = own != nullptr ? info.newest_described(*own) : std::nullopt;
  if (own_version) own = endpoint_for(info, own->resource, Endpoint::Operation::read, *own_version);
  if (own == nullptr || !own_version) return {};
  const auto arguments = info.arguments(*own, *own_version);
  const auto id = arguments == nullptr ? "{id}" : arguments->values.empty() ? "" : arguments->values.back().value;

  std::vector<Item> items;
  for (const auto* endpoint : namesakes_of(info, *own)) {
    const auto apart = [&](const Version& version) {
      return info.is_live(*endpoint, version) && (contract.major_of(*endpoint) != contract.major_of(*own) ||
                                                  info.scope_of(version) != info.scope_of(*own_version));
    };
    const auto& versions = info.selectable(endpoint);
    const auto version = std::find_if(versions.rbegin(), versions.rend(), apart);
    if (version == versions.rend()) continue;
    items.push_back(
        {.value = endpoint->name, .fields = {{"version", version->text}, {"id", id}}, .label = endpoint->name});
  }
  return items;
}

/// The same, where a record of the one could not have its id in the other by chance.
std::vector<Item> twin_endpoints_with_ids(const Scope& scope) {
  auto items = twin_endpoints(scope);
  for (auto& item : items) {
    const auto& id = item.fields.back().value;
    if (id.empty()) item.obstacle = "there is no record to look for; create one on the target";
    if (parse_digits(id)) item.obstacle = "ids are numbers, which two majors may both use; --allow-writes settles it";
  }
  return items;
}

/// Under `majors`: the route's path with a major that does not exist, or with more of the version than the major.
std::vector<Item> foreign_paths(const Scope& scope) {
  const auto& contract = scope.info().contract;
  const auto* endpoint = scope.endpoint();
  const auto* major = endpoint != nullptr ? contract.major_of(*endpoint) : nullptr;
  if (major == nullptr || !endpoint->path.parameters().empty()) return {};
  const auto at = major->prefix.rfind(major->number);
  std::int64_t newest = 0;
  for (const auto& served : contract.majors) newest = std::max(newest, parse_digits(served.number).value_or(0));
  std::vector<Item> items;
  for (const auto& number :
       {std::to_string(newest + 1), major->number + ".0", major->number + ".1", major->number + ".0.0"}) {
    items.push_back({.value = endpoint->path.fill({}).replace(at, major->number.size(), number), .label = number});
  }
  return items;
}

}  // namespace

std::vector<Set> major_sets() {
  return {
      {"twins", {"version", "id"}, twin_endpoints},
      {"twins-with-ids", {"version", "id"}, twin_endpoints_with_ids},
      {"foreign-paths", {}, foreign_paths},
  };
}

}  // namespace pinproof::harness
