#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "harness/scenario/scenario.hpp"

namespace pinproof::harness {

/// What the user's scenarios may come to, all together. docs/scenarios.md states both.
constexpr std::size_t most_own_cases = 100'000;
constexpr std::size_t most_own_requests = 1'000'000;

/// One combination of the items of some loops.
struct Expansion {
  Scope scope;
  std::vector<std::string> labels;
  /// Of the innermost item that has one.
  Place place;
  std::string obstacle;
};

/// Makes one combination at a time, so that their number costs no memory.
void expand(std::span<const Loop> loops, Expansion outer, const std::function<void(Expansion)>& visit);

/// Counts the cases and requests of the user's scenarios without making them. Throws InputError past a limit.
void refuse_vast_scenarios(const std::vector<Scenario>& scenarios, const TargetInfo& info);

}  // namespace pinproof::harness
