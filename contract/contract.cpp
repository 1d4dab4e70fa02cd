#include "contract/contract.hpp"

#include <algorithm>

#include "contract/edition.hpp"
#include "formats/text.hpp"

namespace pinproof {
namespace {

template <typename Item, typename Wanted, typename Projection>
const Item* item_with(const std::vector<Item>& items, const Wanted& wanted, Projection projection) {
  const auto found = std::ranges::find(items, wanted, projection);
  return found == items.end() ? nullptr : &*found;
}

/// Whether what was written with one prefix of the path selector belongs to that version.
bool prefix_covers(const Contract& contract, const std::optional<std::string>& only_under, const Version& version) {
  const Selector* path = contract.selector(Selector::Kind::path);
  return !only_under || path == nullptr || path->spelling.value_of(version) == *only_under;
}

Instant end_of(const Deprecation& deprecation) { return deprecation.sunset.value_or(Instant::max()); }

}  // namespace

const Selector* Contract::selector(Selector::Kind kind) const { return item_with(selectors, kind, &Selector::kind); }

const Selector* Contract::first_explicit_selector() const { return item_with(selectors, true, &Selector::is_explicit); }

const Route* Contract::route(std::string_view route_name) const { return item_with(routes, route_name, &Route::name); }

const Resource* Contract::resource(std::string_view resource_name) const {
  return item_with(resources, resource_name, &Resource::name);
}

const Key* Contract::key(std::string_view key_name) const { return item_with(keys, key_name, &Key::name); }

const Major* Contract::major_of(const Route& route) const {
  return route.only_under ? item_with(majors, *route.only_under, &Major::number) : nullptr;
}

bool Contract::is_versioned() const {
  return first_explicit_selector() != nullptr || selector(Selector::Kind::key) != nullptr;
}

bool Contract::has_route_at(const Route& route, const Version& version) const {
  if (route.added && version < *route.added) return false;
  if (route.dropped && version >= *route.dropped) return false;
  if (const Edition* edition = edition_at(route, version); edition != nullptr && !edition->has_route) return false;
  return prefix_covers(*this, route.only_under, version);
}

const Deprecation* Contract::deprecation_of(const Route* route, const Version& version, Instant announced_by) const {
  const Deprecation* first = nullptr;
  for (const auto& deprecation : deprecations) {
    if (!deprecation.is_announced(announced_by)) continue;
    const bool of_route =
        route != nullptr && deprecation.route == route->name && prefix_covers(*this, deprecation.only_under, version);
    const bool of_version = deprecation.version == version && (route == nullptr || route->versioned);
    if ((of_route || of_version) && (first == nullptr || end_of(deprecation) < end_of(*first))) first = &deprecation;
  }
  return first;
}

std::vector<Version> Contract::gated_versions() const {
  std::vector<Version> gated;
  for (const auto& change : changes) {
    if (gated.empty() || gated.back() != change.version) gated.push_back(change.version);
  }
  return gated;
}

std::vector<std::string> Contract::open_parameters(const Route& route) const {
  auto names = route.path.parameters();
  for (const auto& record : route.records) {
    const bool listed = std::ranges::any_of(routes, [&](const Route& other) {
      return other.operation == Route::Operation::list && other.resource == record.resource;
    });
    if (listed) std::erase(names, record.name);
  }
  for (const auto& field : route.query) {
    for (auto& wanted : placeholders_in(field.value)) names.push_back(std::move(wanted));
  }
  return names;
}

}  // namespace pinproof
