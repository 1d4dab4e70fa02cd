#pragma once

#include <optional>
#include <string>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

/// Of the announced deprecations of the route and the version, the first to end. `route` and the result may be null.
const Deprecation* announced_deprecation(const Call& call, const Endpoint* endpoint, const Version& version);
/// The 410 that follows a sunset.
std::optional<Problem> demand_alive(const Call& call, const Trace& trace);
/// What replaces the request's route or version, with the path's parameters filled in. May be empty.
std::string successor_of(const Trace& trace);
/// Deprecation, Sunset and Link, in the contract's dialect.
void stamp_lifecycle(const Call& call, const Trace& trace, Headers& headers);

}  // namespace pinproof::mock
