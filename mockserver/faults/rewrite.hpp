#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock::faults {

/// Handles `request` instead of the call's own request.
Outcome handle_instead(const Call& call, const Handler& next, const HttpRequest& request);
/// Handles the request as if it had sent this version.
Outcome handle_at(const Call& call, const Handler& next, const Version& version);
Outcome handle_at_current(const Call& call, const Handler& next);

/// A copy of the request without the selector, or with this text as the selector's version.
HttpRequest without_version(const Call& call, const Selector& selector);
HttpRequest with_version(const Call& call, const Selector& selector, std::string_view text);

/// The value at a location in the response. A header's value is a string.
std::optional<Json> value_at(const HttpResponse& response, const FieldLocation& location);
/// These two do nothing if `location` is empty.
void overwrite(HttpResponse& response, const std::optional<FieldLocation>& location, Json value);
void erase(HttpResponse& response, const std::optional<FieldLocation>& location);
/// Removes the last item of the list at a location.
void shorten_list(HttpResponse& response, std::optional<FieldLocation> location);
/// Sets the error code in the body, and in its header if the contract has one.
void set_error_code(const Errors& errors, HttpResponse& response, const std::string& code);
void remove_link(Headers& headers, std::string_view relation);
/// Removes one member of a comma-separated header.
void remove_member(Headers& headers, const std::string& name, std::string_view member);
/// Sets the echo headers to the values that the correct pipeline gives for this trace.
void restore_echo(const Call& call, const Trace& trace, HttpResponse& response);

}  // namespace pinproof::mock::faults
