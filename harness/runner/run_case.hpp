#pragma once

#include "harness/runner/plan.hpp"
#include "harness/runner/watchers.hpp"
#include "harness/writes/ledger.hpp"

namespace pinproof::harness {

/// Sends a case's steps one after another, shows `watch` each response that no step found wrong, and cleans up.
CaseOutcome run_case(const Case& planned, Client& client, Watch& watch, WriteHistory& writes);

}  // namespace pinproof::harness
