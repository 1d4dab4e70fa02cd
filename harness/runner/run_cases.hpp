#pragma once

#include <vector>

#include "harness/client/client.hpp"
#include "harness/runner/plan.hpp"

namespace pinproof::harness {

/// Runs the cases concurrently, and then the exclusive cases one at a time. Adds their results and notes to the report
/// in the order of `cases`. `client` is for the calling thread.
void run_cases(const TargetInfo& info, const std::vector<Case>& cases, const std::vector<Exchange>& first_responses,
               Client& client, const Connect& connect, reports::Report& report);

}  // namespace pinproof::harness
