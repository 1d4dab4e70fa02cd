#pragma once

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

/// Tries the contract's selectors in order. A bad value is refused; it never falls through to the next one.
/// `route` may be null.
Resolution resolve(const Call& call, const Routing& routing, const Caller& caller, const Endpoint* endpoint);
/// The version that a key holds. A key with no pin holds the floor.
Version pin_of(const ApiKey& key, const VersionSet& supported, Date today);

}  // namespace pinproof::mock
