#pragma once

#include <vector>

#include "compat/policy/policy.hpp"
#include "drift/record.hpp"
#include "reports/result.hpp"

namespace pinproof::drift {

/// One result for the range of versions, one for each difference (however many versions have it), and one for each
/// unchanged request. All ids start with "drift/".
std::vector<reports::Result> judge_drift(const Snapshot& before, const Recording& now, const compat::Policy& policy,
                                         const TargetInfo& info);

}  // namespace pinproof::drift
