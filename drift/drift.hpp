#pragma once

#include <optional>

#include "compat/policy/policy.hpp"
#include "drift/snapshot.hpp"
#include "harness/harness.hpp"

namespace pinproof::drift {

/// The snapshot, with a note for each endpoint that is left out; or no snapshot, and the error that stopped it.
struct SnapshotOutcome {
  std::optional<Snapshot> snapshot;
  reports::Report report;
};
SnapshotOutcome take_snapshot(const Contract& contract, const harness::Options& options,
                              const harness::Connect& connect);

/// Makes a check with these options also compare its target with the snapshot.
void compare_with(Snapshot snapshot, compat::Policy policy, harness::Options& options);

}  // namespace pinproof::drift
