#pragma once

#include <optional>

#include "compat/policy/policy.hpp"
#include "drift/snapshot.hpp"
#include "harness/harness.hpp"

namespace pinproof::drift {

/// On success, the report has a note for each omitted request. On failure, it has the error and there is no snapshot.
struct SnapshotOutcome {
  std::optional<Snapshot> snapshot;
  reports::Report report;
};
SnapshotOutcome take_snapshot(const Contract& contract, const harness::Options& options,
                              const harness::Connect& connect);

/// Sets `options` so that `check` also compares the target with the snapshot.
void compare_with(Snapshot snapshot, compat::Policy policy, harness::Options& options);

}  // namespace pinproof::drift
