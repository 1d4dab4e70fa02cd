#include <algorithm>

#include "formats/text/collect.hpp"
#include "formats/text/text.hpp"
#include "harness/sets/set.hpp"
#include "harness/survey/target_info.hpp"

namespace pinproof::harness {
namespace {

/// The detail endpoints that have this endpoint's path, under any major.
std::set<const Endpoint*> same_path_endpoints(const TargetInfo& info, const Endpoint& endpoint) {
  const auto* own = info.contract.major_of(endpoint);
  const auto path = PathTemplate{endpoint.path.text.substr(own != nullptr ? own->prefix.size() : 0)}.fill({});
  std::set<const Endpoint*> endpoints;
  const auto add_under = [&](const Major* major) {
    for (const auto* other : info.index.endpoints_at((major != nullptr ? major->prefix : "") + path)) {
      if (other->operation == Endpoint::Operation::read && info.contract.major_of(*other) == major) {
        endpoints.insert(other);
      }
    }
  };
  add_under(nullptr);
  for (const auto& major : info.contract.majors) add_under(&major);
  return endpoints;
}

/// The current endpoint's detail endpoint under each other major.
std::vector<Item> same_endpoint_in_other_majors(const Scope& scope) {
  const auto& info = scope.info();
  const auto& contract = info.contract;
  const auto* own = scope.endpoint();
  const auto own_version = own != nullptr ? info.newest_known(*own) : std::nullopt;
  if (own_version) own = endpoint_for(info, own->resource, Endpoint::Operation::read, *own_version);
  if (own == nullptr || !own_version) return {};
  const auto arguments = info.arguments(*own, *own_version);
  const auto id = arguments == nullptr ? "{id}" : arguments->values.empty() ? "" : arguments->values.back().value;

  std::vector<Item> items;
  for (const auto* endpoint : same_path_endpoints(info, *own)) {
    const auto version = info.newest_where(*endpoint, [&](const Version& it) {
      const bool is_in_other_major = contract.major_of(*endpoint) != contract.major_of(*own);
      return info.is_live(*endpoint, it) && (is_in_other_major || info.scope_of(it) != info.scope_of(*own_version));
    });
    if (!version) continue;
    items.push_back(
        {.value = endpoint->name, .fields = {{"version", version->text}, {"id", id}}, .label = endpoint->name});
  }
  return items;
}

/// The same endpoints, but skipped if two majors could use the same id by chance.
std::vector<Item> same_record_in_other_majors(const Scope& scope) {
  auto items = same_endpoint_in_other_majors(scope);
  for (auto& item : items) {
    const auto& id = item.fields.back().value;
    if (id.empty()) item.skip_reason = "there is no record to look for; create one on the target";
    if (parse_digits(id)) {
      item.skip_reason =
          "ids are numbers, which two majors may both use; pass --allow-writes to check with a new record";
    }
  }
  return items;
}

/// For a contract with `majors`: the endpoint's path with a major that does not exist, or with a minor or patch.
std::vector<Item> unsupported_major_paths(const Scope& scope) {
  const auto& contract = scope.info().contract;
  const auto* endpoint = scope.endpoint();
  const auto* major = scope.info().major_of(endpoint);
  if (major == nullptr || !endpoint->path.parameters().empty()) return {};
  const auto at = major->prefix.rfind(major->number);
  std::int64_t newest = 0;
  for (const auto& served : contract.majors) newest = std::max(newest, parse_digits(served.number).value_or(0));
  const std::vector numbers{std::to_string(newest + 1), major->number + ".0", major->number + ".1",
                            major->number + ".0.0"};
  return collect(numbers, [&](const std::string& number) {
    return Item{.value = endpoint->path.fill({}).replace(at, major->number.size(), number), .label = number};
  });
}

}  // namespace

std::vector<Set> major_sets() {
  return {
      {"same-route-in-other-major", {"version", "id"}, same_endpoint_in_other_majors},
      {"same-record-in-other-major", {"version", "id"}, same_record_in_other_majors},
      {"unsupported-major-paths", {}, unsupported_major_paths},
  };
}

}  // namespace pinproof::harness
