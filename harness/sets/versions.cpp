#include <algorithm>
#include <set>

#include "harness/sets/sampling.hpp"
#include "harness/sets/set.hpp"

namespace pinproof::harness {
namespace {

std::vector<Item> version_items(const Scope& scope, const std::vector<Version>& versions) {
  const auto& facts = scope.facts();
  const auto& supported = facts.supported(scope.route());
  const bool ends_today = supported.is_date_range() && !supported.last_day;
  std::vector<Item> items;
  items.reserve(versions.size());
  for (const auto& version : versions) {
    items.push_back({.value = version.text,
                     .label = ends_today && version_date(version) == facts.today() ? "today" : version.text,
                     .version = version});
  }
  return items;
}

template <auto Choose>
std::vector<Item> chosen_by(const Scope& scope) {
  return version_items(scope, Choose(scope.facts(), scope.route()));
}

std::vector<Version> edge_versions(const Facts& facts, const Route* route) {
  auto versions = landmark_versions(facts, route);
  if (versions.size() > 2) versions.erase(versions.begin() + 1, versions.end() - 1);
  return versions;
}

std::vector<Version> described_versions(const Facts& facts, const Route* route) {
  auto versions = landmark_versions(facts, route);
  std::erase_if(versions, [&](const Version& version) { return !facts.is_described(version); });
  return versions;
}

/// The last version before each change to the route's requests.
std::vector<Version> old_request_versions(const Facts& facts, const Route* route) {
  std::set<Version> versions;
  const auto landmarks = described_versions(facts, route);
  for (const auto* change :
       route != nullptr ? facts.shapes.changes_on(*route, Direction::request) : std::vector<const Change*>{}) {
    const auto at = std::ranges::lower_bound(landmarks, change->version);
    if (at != landmarks.begin() && at != landmarks.end()) versions.insert(*std::prev(at));
  }
  return {versions.begin(), versions.end()};
}

/// The last version before a change adds the route, and the first after one drops it.
std::vector<Version> lacking_versions(const Facts& facts, const Route* route) {
  std::vector<Version> versions;
  if (route == nullptr) return versions;
  const auto& all = facts.selectable(route);
  const auto is_served = [&](const Version& version) {
    const auto* deprecation = facts.contract.deprecation_of(route, version);
    return deprecation == nullptr || !deprecation->is_over(facts.now());
  };
  if (route->added) {
    const auto first = std::ranges::lower_bound(all, *route->added);
    if (first != all.begin() && is_served(*std::prev(first))) versions.push_back(*std::prev(first));
  }
  if (route->dropped) {
    const auto first = std::ranges::lower_bound(all, *route->dropped);
    if (first != all.end() && is_served(*first)) versions.push_back(*first);
  }
  return versions;
}

/// The newest version of each of the majors that are promised to be kept, whether the contract serves them or not.
std::vector<Item> kept_majors(const Scope& scope) {
  const auto& facts = scope.facts();
  const auto& contract = facts.contract;
  std::set<Version> all(contract.versions.retired.begin(), contract.versions.retired.end());
  all.insert(facts.selectable(nullptr).begin(), facts.selectable(nullptr).end());
  std::vector<Version> kept;
  for (auto version = all.rbegin(); version != all.rend() && contract.versions.scheme.parts() > 0; ++version) {
    if (std::ssize(kept) == contract.promises.majors_kept.value_or(0)) break;
    if (kept.empty() || kept.back().rank[0] != version->rank[0]) kept.push_back(*version);
  }
  std::erase_if(kept, [&](const Version& version) {
    return scope.route() == nullptr || !contract.has_route_at(*scope.route(), version);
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
