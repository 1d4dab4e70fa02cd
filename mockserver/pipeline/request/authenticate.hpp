#pragma once

#include <optional>
#include <string>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

Caller authenticate(const Call& call, const Routing& routing);
/// The 401 for the caller, if any. If `endpoint` is null, only an invalid API key gets a 401.
std::optional<Problem> check_api_key(const Contract& contract, const Caller& caller, const Endpoint* endpoint);
/// The value of WWW-Authenticate.
std::string auth_challenge(const Contract& contract);

}  // namespace pinproof::mock
