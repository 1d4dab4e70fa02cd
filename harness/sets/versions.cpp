#include <algorithm>
#include <set>

#include "harness/sets/sampling.hpp"
#include "harness/sets/set.hpp"

namespace pinproof::harness {
namespace {

std::vector<Item> version_items(const Scope& scope, const std::vector<Version>& versions) {
  const auto& info = scope.info();
  const auto& supported = info.supported(scope.endpoint());
  const bool ends_today = supported.is_date_range() && !supported.last_day;
  std::vector<Item> items;
  items.reserve(versions.size());
  for (const auto& version : versions) {
    items.push_back({.value = version.text,
                     .label = ends_today && version_date(version) == info.today() ? "today" : version.text,
                     .version = version});
  }
  return items;
}

template <auto Choose>
std::vector<Item> chosen_by(const Scope& scope) {
  return version_items(scope, Choose(scope.info(), scope.endpoint()));
}

std::vector<Version> edge_versions(const TargetInfo& info, const Endpoint* endpoint) {
  auto versions = landmark_versions(info, endpoint);
  if (versions.size() > 2) versions.erase(versions.begin() + 1, versions.end() - 1);
  return versions;
}

std::vector<Version> described_versions(const TargetInfo& info, const Endpoint* endpoint) {
  auto versions = landmark_versions(info, endpoint);
  std::erase_if(versions, [&](const Version& version) { return !info.is_described(version); });
  return versions;
}

/// The last version before each change to the route's requests.
std::vector<Version> old_request_versions(const TargetInfo& info, const Endpoint* endpoint) {
  std::set<Version> versions;
  const auto landmarks = described_versions(info, endpoint);
  for (const auto* change :
       endpoint != nullptr ? info.shapes.changes_on(*endpoint, Direction::request) : std::vector<const Change*>{}) {
    const auto at = std::ranges::lower_bound(landmarks, change->version);
    if (at != landmarks.begin() && at != landmarks.end()) versions.insert(*std::prev(at));
  }
  return {versions.begin(), versions.end()};
}

/// The last version before a change adds the route, and the first after one drops it.
std::vector<Version> lacking_versions(const TargetInfo& info, const Endpoint* endpoint) {
  std::vector<Version> versions;
  if (endpoint == nullptr) return versions;
  const auto& all = info.selectable(endpoint);
  const auto is_served = [&](const Version& version) {
    const auto* deprecation = info.contract.deprecation_of(endpoint, version);
    return deprecation == nullptr || !deprecation->has_reached_sunset(info.now());
  };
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

/// The newest version of each of the majors that are promised to be kept, whether the contract serves them or not.
std::vector<Item> kept_majors(const Scope& scope) {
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
    return scope.endpoint() == nullptr || !contract.has_endpoint_at(*scope.endpoint(), version);
  });
  return version_items(scope, kept);
}

}  // namespace

std::vector<Set> version_sets() {
  return {
      {"supported", {}, chosen_by<sampled_versions>},   {"range", {}, chosen_by<swept_versions>},
      {"edges", {}, chosen_by<edge_versions>},          {"landmarks", {}, chosen_by<landmark_versions>},
      {"described", {}, chosen_by<described_versions>}, {"old-request-shapes", {}, chosen_by<old_request_versions>},
      {"lacking", {}, chosen_by<lacking_versions>},     {"kept-majors", {}, kept_majors},
  };
}

}  // namespace pinproof::harness
