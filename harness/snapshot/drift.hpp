#pragma once

#include <vector>

#include "compat/policy.hpp"
#include "harness/snapshot/record.hpp"
#include "reports/result.hpp"

namespace pinproof::harness {

/// What `check --against` holds a target to.
struct Reference {
  Snapshot snapshot;
  compat::Policy policy;
};

/// A result for the range of versions, one for each difference however many versions show it, and one for each
/// question that shows none. All ids start with "drift/".
std::vector<reports::Result> judge_drift(const Snapshot& before, const Recording& now, const compat::Policy& policy,
                                         const Facts& facts);

}  // namespace pinproof::harness
