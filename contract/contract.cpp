#include "contract/contract.hpp"

#include <algorithm>

#include "formats/text/text.hpp"

namespace pinproof {
namespace {

template <typename Item, typename Wanted, typename Projection>
const Item* item_with(const std::vector<Item>& items, const Wanted& wanted, Projection projection) {
  const auto found = std::ranges::find(items, wanted, projection);
  return found == items.end() ? nullptr : &*found;
}

/// Whether the version is served under the path prefix that `only_in_path_version` names. True if there is no such
/// restriction.
bool prefix_covers(const Contract& contract, const std::optional<std::string>& only_in_path_version,
                   const Version& version) {
  const Selector* path = contract.path_selector();
  return !only_in_path_version || path == nullptr || path->format.value_of(version) == *only_in_path_version;
}

std::string version_subject(const Version& version) { return "version " + version.text; }

/// If the sunsets are equal, the deprecation that comes first in the file wins.
bool ends_before(const Deprecation* a, const Deprecation* b) {
  return std::pair(a->sunset.value_or(Instant::max()), a) < std::pair(b->sunset.value_or(Instant::max()), b);
}

}  // namespace

std::string api_key_variable(std::string_view key_name) {
  return "PINPROOF_KEY_" + replace_all(to_upper(key_name), "-", "_");
}

std::string Deprecation::subject() const {
  if (version) return version_subject(*version);
  return code.empty() ? endpoint : "code " + code;
}

const Selector* Contract::selector(Selector::Kind kind) const { return item_with(selectors, kind, &Selector::kind); }

const Selector* Contract::first_explicit_selector() const { return item_with(selectors, true, &Selector::is_explicit); }

const ApiKey* Contract::key(std::string_view key_name) const { return item_with(keys, key_name, &ApiKey::name); }

const Major* Contract::major_of(const Endpoint& endpoint) const {
  return endpoint.only_in_path_version ? item_with(majors, *endpoint.only_in_path_version, &Major::number) : nullptr;
}

bool Contract::is_versioned() const { return first_explicit_selector() != nullptr || pin_selector() != nullptr; }

bool Contract::has_endpoint_at(const Endpoint& endpoint, const Version& version) const {
  return endpoint.at(version).exists && prefix_covers(*this, endpoint.only_in_path_version, version);
}

const Deprecation* Contract::deprecation_of(const Endpoint* endpoint, const Version& version,
                                            Instant announced_by) const {
  const Deprecation* first = nullptr;
  const auto consider = [&](std::string_view subject) {
    for (const auto* each : deprecations.find_all(subject)) {
      const bool applies =
          each->is_announced(announced_by) && prefix_covers(*this, each->only_in_path_version, version);
      if (applies && (first == nullptr || ends_before(each, first))) first = each;
    }
  };
  if (endpoint != nullptr) consider(endpoint->name);
  if (endpoint == nullptr || endpoint->versioned) consider(version_subject(version));
  return first;
}

std::vector<Version> Contract::versions_with_changes() const {
  std::vector<Version> gated;
  for (const auto& change : changes) {
    if (gated.empty() || gated.back() != change.version) gated.push_back(change.version);
  }
  return gated;
}

}  // namespace pinproof
