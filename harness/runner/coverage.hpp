#pragma once

#include "harness/survey/target_info.hpp"
#include "reports/result.hpp"

namespace pinproof::harness {

/// Adds a skip for each operation of an OpenAPI document that got no request or no success, and that no result
/// names yet.
/// Adds nothing to a run of only some checks, which is not expected to reach every operation.
void report_unchecked_operations(const TargetInfo& info, reports::Report& report);

}  // namespace pinproof::harness
