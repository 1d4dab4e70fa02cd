#pragma once

#include <optional>
#include <string>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

Caller identify(const Call& call, const Routing& routing);
/// The 401 that the caller gets. Where there is no route, only a bad key earns one.
std::optional<Problem> demand_key(const Contract& contract, const Caller& caller, const Endpoint* endpoint);
/// The value of WWW-Authenticate.
std::string challenge_of(const Contract& contract);

}  // namespace pinproof::mock
