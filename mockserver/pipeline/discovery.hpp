#pragma once

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

void tell_versions(const Call& call, const Trace& trace, Headers& headers, Json& body);

}  // namespace pinproof::mock
