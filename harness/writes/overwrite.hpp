#pragma once

#include <optional>

#include "harness/writes/collection.hpp"
#include "harness/writes/mark.hpp"

// A create may be an upsert. These functions throw Skipped for a create that could overwrite an existing record.

namespace pinproof::harness {

/// Checks an id that has no mark. `listing` has no value if the list cannot be read.
void require_unused_id(const TargetInfo& info, Client& client, const Collection& collection,
                       const std::optional<Listing>& listing, const PreparedRequest& request, const MarkedBody& marked);

/// Checks the other unmarked fields. Unless the target is disposable, the list must show that a name or key is unused.
void require_unused_keys(const TargetInfo& info, const Resource& resource, const std::optional<Listing>& listing,
                         const PreparedRequest& request, const MarkedBody& marked);

}  // namespace pinproof::harness
