#pragma once

#include <optional>

#include "harness/writes/collection.hpp"
#include "harness/writes/mark.hpp"

// A create may be an upsert. These throw Skipped for one that could then overwrite an existing record.

namespace pinproof::harness {

/// For a body that has an id with no mark in it. `listing` is nothing if the list cannot be read.
void require_unused_id(const TargetInfo& info, Client& client, const Collection& collection,
                       const std::optional<Listing>& listing, const PreparedRequest& request, const MarkedBody& marked);

/// For the other fields with no mark. A name or a key must be shown to be in no record, unless the target is
/// disposable.
void require_unused_keys(const TargetInfo& info, const Resource& resource, const std::optional<Listing>& listing,
                         const PreparedRequest& request, const MarkedBody& marked);

}  // namespace pinproof::harness
