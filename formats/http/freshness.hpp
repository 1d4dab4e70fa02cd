#pragma once

#include "formats/http/http.hpp"
#include "formats/text/time.hpp"

namespace pinproof {

/// Whether a cache may reuse this successful response without asking the server (RFC 9111). True for a response with no
/// explicit lifetime, since a cache may guess one. False for `private`. `now` replaces a missing Date header.
bool is_reusable_by_caches(const Headers& response, Instant now);

}  // namespace pinproof
