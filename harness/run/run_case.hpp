#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/run/plan.hpp"
#include "harness/run/watchers.hpp"

namespace pinproof::harness {

struct CaseOutcome {
  /// Nothing if the case turned out not to apply, or the run was stopped before it ended.
  std::optional<reports::Result> result;
  std::vector<std::string> notes;
};

/// Sends a case's steps one after another, shows `watch` each response that no step found wrong, and cleans up.
CaseOutcome run_case(const Case& planned, Client& client, Watch& watch);

}  // namespace pinproof::harness
