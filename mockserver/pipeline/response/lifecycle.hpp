#pragma once

#include <optional>
#include <string>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

/// The 410 for a request after the sunset, if any.
std::optional<Problem> check_sunset(const Call& call, const Trace& trace);
/// The successor of the request's endpoint or version, with the path parameters filled in. May be empty.
std::string successor_of(const Trace& trace);
/// Adds Deprecation, Sunset and Link, in the contract's dialect.
void add_lifecycle_headers(const Call& call, const Trace& trace, Headers& headers);

}  // namespace pinproof::mock
