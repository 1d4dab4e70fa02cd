#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "harness/requests/exchange.hpp"
#include "harness/survey/arguments.hpp"
#include "harness/survey/target_info.hpp"

namespace pinproof::harness {

/// Reads a version as a target reports it: bare, or spelled as one of the selectors spells it.
std::optional<Version> read_reported(const Contract& contract, std::string_view text);
std::optional<Version> version_at(const Contract& contract, const Exchange& exchange,
                                  const std::optional<FieldLocation>& location);
/// Oldest first. Nothing if there is no list, or it holds something that is not a version.
std::optional<std::vector<Version>> versions_at(const Contract& contract, const Exchange& exchange,
                                                const std::optional<FieldLocation>& location);

/// Names a version only if the route cannot do without one, since the range is not known yet.
Call discovery_call(const TargetInfo& info);
/// Takes the target's word for its range, but for versions that only discovery knows and the routes refuse.
/// Notes where the range differs from the contract's.
void learn_range(TargetInfo& info, const Exchange& discovery, const Fetch& fetch);
void learn_pin(TargetInfo& info, const ApiKey& key, const Exchange& discovery);

}  // namespace pinproof::harness
