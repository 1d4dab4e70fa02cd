#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "formats/text/time.hpp"
#include "harness/client/connection.hpp"

// Recognises responses that came from something in front of the API, or that arrived incomplete.

namespace pinproof::harness {

/// A gateway returns these statuses while the service behind it is down.
inline bool is_gateway_error(int status) { return status >= 502 && status <= 504; }
/// A gateway error, or a connection that broke. The same request may work a moment later.
bool may_be_transient(const SendResult& answer);
/// Why the service seems to be down. Returns nothing if the service sent any response, even an invalid one.
std::optional<std::string> sign_of_outage(const SendResult& answer);

/// A 429, or a 403 that has Retry-After or says that no quota is left.
bool is_rate_limit(const HttpResponse& response);
/// How long the response asks the client to wait: by Retry-After, else until its quota is reset.
std::optional<std::chrono::seconds> requested_wait(const HttpResponse& response, Instant local_now);

bool is_html(const HttpResponse& response);
/// Whether the response is HTML or a redirect, as a login page or a maintenance page would be.
bool may_be_blocking_page(const HttpResponse& response);
/// "a login page" or "a maintenance page", if the HTML or the redirect has the usual words.
std::optional<std::string> blocking_page_kind(const HttpResponse& response);
/// "200 with a login page", "302, a redirect to /sso", or just "502".
std::string describe_status(const HttpResponse& response);

}  // namespace pinproof::harness
