#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "harness/requests/exchange.hpp"
#include "harness/survey/arguments.hpp"
#include "harness/survey/target_info.hpp"

namespace pinproof::harness {

/// Parses a version that the target reports, either plain or in the format of one of the selectors.
std::optional<Version> parse_reported_version(const Contract& contract, std::string_view text);
std::optional<Version> version_at(const Contract& contract, const Exchange& exchange,
                                  const std::optional<FieldLocation>& location);
/// Oldest first. Returns nothing if there is no list, or if an item is not a version.
std::optional<std::vector<Version>> versions_at(const Contract& contract, const Exchange& exchange,
                                                const std::optional<FieldLocation>& location);

/// Sends a version only if the endpoint requires one, because the supported versions are not known yet.
Call discovery_call(const TargetInfo& info);
/// Adopts the range that discovery reports, except for versions that the contract does not list and the endpoints
/// reject. Adds a note if the range differs from the contract's.
void learn_range(TargetInfo& info, const Exchange& discovery, const Fetch& fetch);
void learn_pin(TargetInfo& info, const ApiKey& key, const Exchange& discovery);

}  // namespace pinproof::harness
