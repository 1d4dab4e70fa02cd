#include "harness/survey/discovery.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

namespace pinproof::harness {
namespace {

/// The newest version that the contract describes, held back or not.
Version newest_known(const TargetInfo& info) {
  const auto& versions = info.contract.versions;
  return versions.upcoming.empty() ? versions.supported.current(info.today()) : versions.upcoming.back();
}

/// The contract's versions between the two ends, and those that must have been released on the way to `current`.
std::vector<Version> versions_between(const TargetInfo& info, const Version& floor, const Version& current) {
  constexpr std::int64_t most_unknown = 1000;
  const auto& versions = info.contract.versions;
  const auto& scheme = versions.scheme;
  std::set<Version> all(versions.supported.listed.begin(), versions.supported.listed.end());
  all.insert(versions.upcoming.begin(), versions.upcoming.end());
  all.insert({floor, current});

  const auto known = newest_known(info);
  if (scheme.parts() == 2) {
    const auto first = current.rank[0] == known.rank[0] ? known.rank[1] : 0;
    for (auto minor = first; current > known && minor < current.rank[1] && minor - first < most_unknown; ++minor) {
      all.insert(scheme.numbered(current.rank[0], minor));
    }
  }
  return {all.lower_bound(floor), all.upper_bound(current)};
}

VersionSet range_told(const TargetInfo& info, const Exchange& exchange) {
  const auto& contract = info.contract;
  auto range = contract.versions.supported;
  if (const auto listed = versions_at(contract, exchange, contract.discovery->supported); listed && !listed->empty()) {
    if (!range.is_date_range()) return {.listed = *listed};
  }
  const auto floor = version_at(contract, exchange, contract.discovery->floor).value_or(range.floor());
  const auto current =
      version_at(contract, exchange, contract.discovery->current).value_or(range.current(info.today()));
  if (floor > current) return range;
  if (!range.is_date_range()) return {.listed = versions_between(info, floor, current)};
  // A range that ends today goes on past its newest inflection, whichever of the two is reported as current.
  range.first_day = version_date(floor);
  if (range.last_day) range.last_day = version_date(current);
  return range;
}

/// Whether a few routes that answer at a version of the contract all turn this one down.
bool is_refused_by_endpoints(const TargetInfo& info, const Version& version, const Fetch& fetch) {
  constexpr int most_witnesses = 3;
  int witnesses = 0;
  for (const auto& endpoint : info.contract.endpoints) {
    const bool can_tell = endpoint.is_read() && endpoint.versioned &&
                          endpoint.operation != Endpoint::Operation::discovery &&
                          info.contract.major_of(endpoint) == nullptr && info.is_live(endpoint, version);
    const auto known = can_tell && parameters_of(endpoint).empty() && !info.obstacles.contains(&endpoint)
                           ? info.newest_live(endpoint)
                           : std::nullopt;
    if (!known) continue;
    const auto* exchange = fetch(call_at(info.contract, endpoint, version));
    if (exchange == nullptr || exchange->status() < 400 || exchange->status() >= 500 || exchange->status() == 401)
      return false;
    const auto* control = fetch(call_at(info.contract, endpoint, *known));
    if (control != nullptr && control->response.succeeded() && ++witnesses == most_witnesses) break;
  }
  return witnesses > 0;
}

/// Every check would fail at such a version, for one cause. Without it in the range, discovery alone is wrong.
/// A version that the contract lists is never dropped, so no promise goes unchecked.
void drop_phantoms(TargetInfo& info, std::vector<Version>& told, const Fetch& fetch) {
  constexpr std::size_t most_phantoms = 20;
  const auto is_phantom = [&](const Version& version) {
    return told.size() > 1 && info.phantoms.size() < most_phantoms &&
           !info.contract.versions.supported.contains(version, info.today()) &&
           is_refused_by_endpoints(info, version, fetch);
  };
  if (told.empty()) return;
  for (; is_phantom(told.back()); told.pop_back()) info.phantoms.insert(told.back());
  for (; is_phantom(told.front()); told.erase(told.begin())) info.phantoms.insert(told.front());
  for (const auto& phantom : info.phantoms) {
    info.notes.push_back(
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
    auto format = selector.format;
    format.before.erase(0, format.before.rfind('/') + 1);
    const auto value = selector.is_explicit() ? format.within(text) : std::nullopt;
    if (auto version = value ? parse_plausible(contract.versions.scheme, *value) : std::nullopt) return version;
  }
  return std::nullopt;
}

std::optional<Version> version_at(const Contract& contract, const Exchange& exchange,
                                  const std::optional<FieldLocation>& location) {
  const auto text = location ? exchange.text_at(*location) : std::nullopt;
  return text ? read_reported(contract, *text) : std::nullopt;
}

std::optional<std::vector<Version>> versions_at(const Contract& contract, const Exchange& exchange,
                                                const std::optional<FieldLocation>& location) {
  const auto texts = location ? exchange.list_at(*location) : std::nullopt;
  if (!texts) return std::nullopt;
  std::set<Version> versions;
  for (const auto& text : *texts) {
    auto version = read_reported(contract, text);
    if (version) versions.insert(std::move(*version));
    // A plain list has no way to place a name that it does not know.
    if (!version && !contract.versions.scheme.is_listed()) return std::nullopt;
  }
  return std::vector(versions.begin(), versions.end());
}

Call discovery_call(const TargetInfo& info) {
  const auto& contract = info.contract;
  const auto& endpoint = *contract.endpoint(contract.discovery->endpoint);
  const bool needs_version =
      endpoint.versioned && (contract.default_selector() == nullptr || contract.path_selector() != nullptr);
  const auto version = needs_version ? info.newest_live(endpoint) : std::nullopt;
  return version ? call_at(contract, endpoint, *version) : Call{.endpoint = &endpoint};
}

void learn_range(TargetInfo& info, const Exchange& discovery, const Fetch& fetch) {
  auto range = range_told(info, discovery);
  drop_phantoms(info, range.listed, fetch);
  info.set_supported(std::move(range));
  const auto known = newest_known(info);
  const auto current = info.supported(nullptr).current(info.today());
  if (current <= known) return;

  const auto gated = versions_at(info.contract, discovery, info.contract.discovery->gated);
  const auto& suspects = gated ? *gated : info.selectable(nullptr);
  if (const auto first = std::ranges::upper_bound(suspects, known); first != suspects.end()) {
    info.undescribed_from = *first;
  }
  info.notes.push_back(fmt::format(
      "the target's current version is {}, and the contract knows up to {}{}", current.text, known.text,
      info.undescribed_from ? fmt::format("; shapes are not judged from {} on", info.undescribed_from->text) : ""));
}

void learn_pin(TargetInfo& info, const ApiKey& key, const Exchange& discovery) {
  const auto pin = version_at(info.contract, discovery, info.contract.discovery->pinned);
  if (!pin || !info.supported(nullptr).contains(*pin, info.today())) return;
  if (*pin != info.pin(key)) {
    info.notes.push_back(fmt::format("the key '{}' is pinned to {}, where the contract has {}", key.name, pin->text,
                                     info.pin(key).text));
  }
  info.set_pin(key.name, *pin);
}

}  // namespace pinproof::harness
