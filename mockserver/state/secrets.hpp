#pragma once

#include <string>

#include "mockserver/pipeline/call.hpp"

/// What the journal, the log and the verdict may show of a request. A credential that the mock does not know may be a
/// real one, so whatever stands in a credential's usual place goes too.
namespace pinproof::mock {

std::string secret_free_target(const Call& call, const Routing& routing);
Headers secret_free_headers(const Call& call, Headers headers);
/// This hides only the keys' secrets.
std::string secret_free_text(const Call& call, std::string text);

}  // namespace pinproof::mock
