#pragma once

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

/// Writes the range and the caller's versions at the spots that the contract names.
void tell_versions(const Call& call, const Trace& trace, Headers& headers, Json& body);

}  // namespace pinproof::mock
