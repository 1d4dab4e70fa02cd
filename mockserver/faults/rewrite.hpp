#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock::faults {

/// The answer to another request in the place of the call's own.
Answer answer_instead(const Call& call, const Handler& next, const HttpRequest& request);
/// The answer as if the request had named this version.
Answer answer_at(const Call& call, const Handler& next, const Version& version);

/// The request with nothing, or with this text, in the selector's placeholder.
HttpRequest without_version(const Call& call, const Selector& selector);
HttpRequest with_version(const Call& call, const Selector& selector, std::string_view text);

/// What a response has at a spot. A header is a string.
std::optional<Json> value_at(const HttpResponse& response, const FieldLocation& location);
/// These two do nothing where the contract has no such spot.
void overwrite(HttpResponse& response, const std::optional<FieldLocation>& location, Json value);
void erase(HttpResponse& response, const std::optional<FieldLocation>& location);
/// Drops the last member of the list at a spot, in a body or a header.
void shorten_list(HttpResponse& response, std::optional<FieldLocation> location);
void remove_link(Headers& headers, std::string_view relation);
/// From a comma-separated header.
void remove_member(Headers& headers, const std::string& name, std::string_view member);
/// Makes the echo say what the correct pipeline would say of this trace.
void restore_echo(const Call& call, const Trace& trace, HttpResponse& response);

}  // namespace pinproof::mock::faults
