#include "harness/survey/discovery.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

namespace pinproof::harness {
namespace {

/// The newest version that the contract describes, held back or not.
Version newest_known(const Facts& facts) {
  const auto& versions = facts.contract.versions;
  return versions.upcoming.empty() ? versions.supported.current(facts.today()) : versions.upcoming.back();
}

/// The contract's versions between the two ends, and those that must have been released on the way to `current`.
std::vector<Version> versions_between(const Facts& facts, const Version& floor, const Version& current) {
  constexpr std::int64_t most_unknown = 1000;
  const auto& versions = facts.contract.versions;
  const auto& scheme = versions.scheme;
  std::set<Version> all(versions.supported.listed.begin(), versions.supported.listed.end());
  all.insert(versions.upcoming.begin(), versions.upcoming.end());
  all.insert({floor, current});

  const auto known = newest_known(facts);
  if (scheme.kind == Scheme::Kind::major_minor) {
    const auto first = current.rank[0] == known.rank[0] ? known.rank[1] : 0;
    for (auto minor = first; current > known && minor < current.rank[1] && minor - first < most_unknown; ++minor) {
      all.insert(scheme.numbered(current.rank[0], minor));
    }
  }
  return {all.lower_bound(floor), all.upper_bound(current)};
}

VersionSet range_told(const Facts& facts, const Seen& seen) {
  const auto& contract = facts.contract;
  auto range = contract.versions.supported;
  if (const auto listed = versions_at(contract, seen, contract.discovery->supported); listed && !listed->empty()) {
    if (!range.is_date_range()) return {.listed = *listed};
  }
  const auto floor = version_at(contract, seen, contract.discovery->floor).value_or(range.floor());
  const auto current = version_at(contract, seen, contract.discovery->current).value_or(range.current(facts.today()));
  if (floor > current) return range;
  if (!range.is_date_range()) return {.listed = versions_between(facts, floor, current)};
  // A range that ends today goes on past its newest inflection, whichever of the two is reported as current.
  range.first_day = version_date(floor);
  if (range.last_day) range.last_day = version_date(current);
  return range;
}

/// Whether a few routes that answer at a version of the contract all turn this one down.
bool is_refused_by_routes(const Facts& facts, const Version& version, const Fetch& fetch) {
  constexpr int most_witnesses = 3;
  int witnesses = 0;
  for (const auto& route : facts.contract.routes) {
    const bool can_tell = route.method == "GET" && route.versioned && route.operation != Route::Operation::discovery &&
                          facts.contract.major_of(route) == nullptr && facts.is_live(route, version);
    const auto known = can_tell && parameters_of(route).empty() && !facts.obstacles.contains(&route)
                           ? facts.newest_live(route)
                           : std::nullopt;
    if (!known) continue;
    const auto* seen = fetch(call_at(facts.contract, route, version));
    if (seen == nullptr || seen->status() < 400 || seen->status() >= 500 || seen->status() == 401) return false;
    const auto* control = fetch(call_at(facts.contract, route, *known));
    if (control != nullptr && control->response.succeeded() && ++witnesses == most_witnesses) break;
  }
  return witnesses > 0;
}

/// Every check would fail at such a version, for one cause. Without it in the range, discovery alone is wrong.
/// A version that the contract lists is never dropped, so no promise goes unchecked.
void drop_phantoms(Facts& facts, std::vector<Version>& told, const Fetch& fetch) {
  constexpr std::size_t most_phantoms = 20;
  const auto is_phantom = [&](const Version& version) {
    return told.size() > 1 && facts.phantoms.size() < most_phantoms &&
           !facts.contract.versions.supported.contains(version, facts.today()) &&
           is_refused_by_routes(facts, version, fetch);
  };
  if (told.empty()) return;
  for (; is_phantom(told.back()); told.pop_back()) facts.phantoms.insert(told.back());
  for (; is_phantom(told.front()); told.erase(told.begin())) facts.phantoms.insert(told.front());
  for (const auto& phantom : facts.phantoms) {
    facts.notes.push_back(
        fmt::format("discovery tells of {}, which the routes refuse, so it counts as unsupported", phantom.text));
  }
}

/// A number so large is no release, and counting on from it could overflow.
std::optional<Version> parse_plausible(const Scheme& scheme, std::string_view text) {
  constexpr std::int64_t largest = 1'000'000'000'000'000;
  auto version = scheme.parse(text);
  return version && std::ranges::max(version->rank) <= largest ? version : std::nullopt;
}

}  // namespace

std::optional<Version> read_reported(const Contract& contract, std::string_view text) {
  if (auto version = parse_plausible(contract.versions.scheme, text)) return version;
  for (const auto& selector : contract.selectors) {
    auto spelling = selector.spelling;
    spelling.before.erase(0, spelling.before.rfind('/') + 1);
    const auto value = selector.is_explicit() ? spelling.within(text) : std::nullopt;
    if (auto version = value ? parse_plausible(contract.versions.scheme, *value) : std::nullopt) return version;
  }
  return std::nullopt;
}

std::optional<Version> version_at(const Contract& contract, const Seen& seen, const std::optional<Spot>& spot) {
  const auto text = spot ? seen.text_at(*spot) : std::nullopt;
  return text ? read_reported(contract, *text) : std::nullopt;
}

std::optional<std::vector<Version>> versions_at(const Contract& contract, const Seen& seen,
                                                const std::optional<Spot>& spot) {
  const auto texts = spot ? seen.list_at(*spot) : std::nullopt;
  if (!texts) return std::nullopt;
  std::set<Version> versions;
  for (const auto& text : *texts) {
    auto version = read_reported(contract, text);
    if (version) versions.insert(std::move(*version));
    // A plain list has no way to place a name that it does not know.
    if (!version && contract.versions.scheme.kind != Scheme::Kind::list) return std::nullopt;
  }
  return std::vector(versions.begin(), versions.end());
}

Call discovery_call(const Facts& facts) {
  const auto& contract = facts.contract;
  const auto& route = *contract.route(contract.discovery->route);
  const bool needs_version = route.versioned && (contract.selector(Selector::Kind::fallback) == nullptr ||
                                                 contract.selector(Selector::Kind::path) != nullptr);
  const auto version = needs_version ? facts.newest_live(route) : std::nullopt;
  return version ? call_at(contract, route, *version) : Call{.route = &route};
}

void learn_range(Facts& facts, const Seen& discovery, const Fetch& fetch) {
  auto range = range_told(facts, discovery);
  drop_phantoms(facts, range.listed, fetch);
  facts.set_supported(std::move(range));
  const auto known = newest_known(facts);
  const auto current = facts.supported(nullptr).current(facts.today());
  if (current <= known) return;

  const auto gated = versions_at(facts.contract, discovery, facts.contract.discovery->gated);
  const auto& suspects = gated ? *gated : facts.selectable(nullptr);
  if (const auto first = std::ranges::upper_bound(suspects, known); first != suspects.end()) {
    facts.undescribed_from = *first;
  }
  facts.notes.push_back(fmt::format(
      "the target's current version is {}, and the contract knows up to {}{}", current.text, known.text,
      facts.undescribed_from ? fmt::format("; shapes are not judged from {} on", facts.undescribed_from->text) : ""));
}

void learn_pin(Facts& facts, const Key& key, const Seen& discovery) {
  const auto pin = version_at(facts.contract, discovery, facts.contract.discovery->pinned);
  if (!pin || !facts.supported(nullptr).contains(*pin, facts.today())) return;
  if (*pin != facts.pin(key)) {
    facts.notes.push_back(fmt::format("the key '{}' is pinned to {}, where the contract has {}", key.name, pin->text,
                                      facts.pin(key).text));
  }
  facts.set_pin(key.name, *pin);
}

}  // namespace pinproof::harness
