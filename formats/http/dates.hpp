#pragma once

#include "formats/http/http.hpp"
#include "formats/text/time.hpp"

namespace pinproof {

/// The HTTP date in a header. `now` decides the century of a two-digit year.
std::optional<Instant> date_in(const HttpResponse& response, std::string_view header, Instant now);
/// The time in the response's first Date header.
std::optional<Instant> time_shown(const HttpResponse& response, Instant local_now);

}  // namespace pinproof
