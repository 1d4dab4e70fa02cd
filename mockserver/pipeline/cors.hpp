#pragma once

#include "formats/http/http.hpp"

namespace pinproof::mock {

/// A browser sends these by itself, with no key and no version, so they are never refused.
bool is_preflight(const HttpRequest& request);
HttpResponse preflight_response(const HttpRequest& request);
/// Lets a page of any origin read the response, with every header that it has so far.
void stamp_cors(const HttpRequest& request, Headers& headers);

}  // namespace pinproof::mock
