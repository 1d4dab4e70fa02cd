#pragma once

#include <string>
#include <vector>

#include "harness/requests/exchange.hpp"
#include "harness/survey/target_info.hpp"

// What the flags let a run write, as far as the contract alone can tell.

namespace pinproof::harness {

/// The call, ready to go. Throws Skipped if it cannot be made, writes without --allow-writes, or could not be undone.
PreparedRequest permit(const TargetInfo& info, const Call& call, bool is_builtin);

/// Throws Skipped unless the call only reads, or the run may write.
void require_write_permission(const TargetInfo& info, const Call& call);

/// Whether a built-in scenario that creates by this endpoint must first create the parents in its path.
bool needs_own_parents(const TargetInfo& info, const Endpoint& endpoint);
/// The endpoints that create those parents, outermost first. Throws Skipped if one cannot be created and deleted again.
std::vector<const Endpoint*> parent_creators(const TargetInfo& info, const Endpoint& endpoint);

}  // namespace pinproof::harness
