#pragma once

#include <vector>

#include "harness/run/plan.hpp"

namespace pinproof::harness {

/// Runs the cases, as many at a time as the traffic allows and those that must be alone afterwards.
/// Adds their results and notes to the report in the cases' order. `client` serves this thread.
void run_cases(const Facts& facts, const std::vector<Case>& cases, const std::vector<Seen>& first_responses,
               Client& client, const Connect& connect, reports::Report& report);

}  // namespace pinproof::harness
