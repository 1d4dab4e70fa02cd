#include <algorithm>
#include <set>

#include "formats/text/collect.hpp"
#include "harness/sets/sampling.hpp"
#include "harness/sets/set.hpp"

namespace pinproof::harness {
namespace {

std::vector<Item> version_items(const Scope& scope, const std::vector<Version>& versions) {
  const auto& info = scope.info();
  const bool ends_today = info.supported(scope.endpoint()).ends_today();
  return collect(versions, [&](const Version& version) {
    const bool is_today =
        ends_today && info.contract.versions.scheme.is_daily() && version_date(version) == info.today();
    return Item{.value = version.text, .label = is_today ? "today" : version.text, .version = version};
  });
}

template <auto Choose>
std::vector<Item> chosen_by(const Scope& scope) {
  return version_items(scope, Choose(scope.info(), scope.endpoint()));
}

std::vector<Version> floor_and_current(const TargetInfo& info, const Endpoint* endpoint) {
  auto versions = change_boundaries(info, endpoint);
  if (versions.size() > 2) versions.erase(versions.begin() + 1, versions.end() - 1);
  return versions;
}

std::vector<Version> known_change_boundaries(const TargetInfo& info, const Endpoint* endpoint) {
  return filter(change_boundaries(info, endpoint), [&](const Version& it) { return info.has_known_shapes(it); });
}

/// Whether the run can afford the requests that seldom find a fault, and that a large API gets only with --thorough.
bool is_exhaustive(const TargetInfo& info) {
  constexpr std::size_t few_endpoints = 100;
  return info.options.thorough || info.contract.endpoints.size() <= few_endpoints;
}

std::vector<Version> repeated_versions(const TargetInfo& info, const Endpoint* endpoint) {
  const bool is_reshaped = endpoint != nullptr && (endpoint->specs.size() > 1 ||
                                                   !info.shapes.changes_on(*endpoint, Direction::response).empty());
  return is_reshaped || is_exhaustive(info) ? change_boundaries(info, endpoint) : std::vector<Version>{};
}

std::vector<Version> affordable_versions(const TargetInfo& info, const Endpoint* endpoint) {
  return is_exhaustive(info) ? change_boundaries(info, endpoint) : floor_and_current(info, endpoint);
}

/// The last version before each change to the endpoint's requests.
std::vector<Version> old_request_versions(const TargetInfo& info, const Endpoint* endpoint) {
  std::set<Version> versions;
  const auto boundaries = known_change_boundaries(info, endpoint);
  for (const auto* change :
       endpoint != nullptr ? info.shapes.changes_on(*endpoint, Direction::request) : std::vector<const Change*>{}) {
    const auto at = std::ranges::lower_bound(boundaries, change->version);
    if (at != boundaries.begin() && at != boundaries.end()) versions.insert(*std::prev(at));
  }
  return {versions.begin(), versions.end()};
}

/// The last version before the endpoint is added, and the first version after it is removed.
std::vector<Version> versions_without_endpoint(const TargetInfo& info, const Endpoint* endpoint) {
  std::vector<Version> versions;
  if (endpoint == nullptr) return versions;
  const auto& all = info.selectable(endpoint);
  const auto is_served = [&](const Version& version) { return !info.is_past_sunset(endpoint, version); };
  if (endpoint->added) {
    const auto first = std::ranges::lower_bound(all, *endpoint->added);
    if (first != all.begin() && is_served(*std::prev(first))) versions.push_back(*std::prev(first));
  }
  if (endpoint->dropped) {
    const auto first = std::ranges::lower_bound(all, *endpoint->dropped);
    if (first != all.end() && is_served(*first)) versions.push_back(*first);
  }
  return versions;
}

/// The newest version of each major that `promises.majors_kept` covers, even if the contract has retired it.
std::vector<Item> promised_majors(const Scope& scope) {
  const auto& info = scope.info();
  const auto& contract = info.contract;
  std::set<Version> all(contract.versions.retired.begin(), contract.versions.retired.end());
  all.insert(info.selectable(nullptr).begin(), info.selectable(nullptr).end());
  std::vector<Version> kept;
  for (auto version = all.rbegin(); version != all.rend() && contract.versions.scheme.parts() > 0; ++version) {
    if (std::ssize(kept) == contract.promises.majors_kept.value_or(0)) break;
    if (kept.empty() || kept.back().rank[0] != version->rank[0]) kept.push_back(*version);
  }
  std::erase_if(kept, [&](const Version& version) {
    return scope.endpoint() == nullptr || !contract.has_endpoint_at(*scope.endpoint(), version) ||
           !info.is_in_group(scope.endpoint(), version);
  });
  return version_items(scope, kept);
}

}  // namespace

std::vector<Set> version_sets() {
  return {
      {"supported", {}, chosen_by<sampled_versions>},
      {"version-sweep", {}, chosen_by<swept_versions>},
      {"floor-and-current", {}, chosen_by<floor_and_current>},
      {"change-boundaries", {}, chosen_by<change_boundaries>},
      {"known-change-boundaries", {}, chosen_by<known_change_boundaries>},
      {"repeated-versions", {}, chosen_by<repeated_versions>},
      {"affordable-versions", {}, chosen_by<affordable_versions>},
      {"before-request-changes", {}, chosen_by<old_request_versions>},
      {"versions-without-route", {}, chosen_by<versions_without_endpoint>},
      {"promised-majors", {}, promised_majors},
  };
}

}  // namespace pinproof::harness
