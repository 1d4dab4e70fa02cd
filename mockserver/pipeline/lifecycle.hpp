#pragma once

#include <optional>
#include <string>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

const Deprecation* announced_deprecation(const Call& call, const Endpoint* endpoint, const Version& version);
/// The 410 for a request after the sunset, if any.
std::optional<Problem> demand_alive(const Call& call, const Trace& trace);
/// The successor of the request's endpoint or version, with the path parameters filled in. May be empty.
std::string successor_of(const Trace& trace);
/// Adds Deprecation, Sunset and Link, in the contract's dialect.
void stamp_lifecycle(const Call& call, const Trace& trace, Headers& headers);

}  // namespace pinproof::mock
