#pragma once

#include "formats/http/http.hpp"
#include "formats/text/time.hpp"

namespace pinproof {

/// Whether a cache may answer with this successful response again without asking the server (RFC 9111). One with no
/// stated lifetime counts, since a cache may guess a lifetime. One that is `private` does not.
/// `now` stands in for a missing Date header.
bool is_reusable_by_caches(const Headers& response, Instant now);

}  // namespace pinproof
