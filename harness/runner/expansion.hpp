#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "harness/scenario/scenario.hpp"

namespace pinproof::harness {

/// Limits on all the user's scenarios together. docs/scenarios.md states both.
constexpr std::size_t most_own_cases = 100'000;
constexpr std::size_t most_own_requests = 1'000'000;

/// One combination of the items of some loops.
struct Expansion {
  Scope scope;
  std::vector<std::string> labels;
  /// The place of the innermost item that has a place.
  Place place;
  std::string skip_reason;
};

/// Creates one combination at a time, so that memory use does not grow with their number.
void expand(std::span<const Loop> loops, Expansion outer, const std::function<void(Expansion)>& visit);

/// Counts the cases and requests of the user's scenarios without making them. Throws InputError past a limit.
void enforce_scenario_limits(const std::vector<Scenario>& scenarios, const TargetInfo& info);

}  // namespace pinproof::harness
