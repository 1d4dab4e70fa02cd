#pragma once

#include "formats/http/http.hpp"

namespace pinproof::mock {

/// A browser sends preflights by itself, with no API key and no version, so the mock never rejects them.
bool is_preflight(const HttpRequest& request);
HttpResponse preflight_response(const HttpRequest& request);
/// Lets a web page of any origin read the response, including every header that was added so far.
void add_cors_headers(const HttpRequest& request, Headers& headers);

}  // namespace pinproof::mock
