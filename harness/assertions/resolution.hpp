#pragma once

#include <optional>

#include "harness/assertions/assertion.hpp"

namespace pinproof::harness {

/// The supported version that the response's echo names.
std::optional<Version> echoed_version(const AssertionContext& context);
/// Whether the request was served at that version: by the echo where there is one, else by the shape.
Verdict judge_served(const AssertionContext& context, const Version& version);
/// Whether the response turns down a request that named no good version.
bool is_version_error(const Exchange& exchange);
/// Whether the service's own middleware is behind the response, and not a gateway or a CORS layer in front of it.
bool reached_the_service(const AssertionContext& context);

}  // namespace pinproof::harness
