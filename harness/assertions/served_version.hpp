#pragma once

#include <optional>

#include "harness/assertions/assertion.hpp"

namespace pinproof::harness {

/// The supported version that the echo header reports.
std::optional<Version> echoed_version(const AssertionContext& context);
/// Whether the server used that version. Decided by the echo if there is one, and otherwise by the shape.
Verdict judge_served(const AssertionContext& context, const Version& version);
/// Whether a successful response has the shape of that version.
Verdict judge_shape(const AssertionContext& context, const Version& version);
/// Whether the endpoint's responses look different at some versions, so that a shape can show which was served.
bool shape_shows_version(const AssertionContext& context);
/// Whether the response rejects a request that had no valid version.
bool is_version_error(const Exchange& exchange);
/// Whether the response comes from the service itself, and not from a gateway or a CORS layer in front of it.
bool reached_the_service(const AssertionContext& context);

}  // namespace pinproof::harness
