#pragma once

#include <vector>

#include "harness/runner/plan.hpp"

namespace pinproof::harness {

/// Runs the cases, as many at a time as the traffic allows and those that must be alone afterwards.
/// Adds their results and notes to the report in the cases' order. `client` serves this thread.
void run_cases(const TargetInfo& info, const std::vector<Case>& cases, const std::vector<Exchange>& first_responses,
               Client& client, const Connect& connect, reports::Report& report);

}  // namespace pinproof::harness
