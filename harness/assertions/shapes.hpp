#pragma once

#include "harness/assertions/assertion.hpp"

namespace pinproof::harness {

/// Whether a successful response has the shape of that version.
Verdict judge_shape(const AssertionContext& context, const Version& version);
/// Whether the route's responses look different at some versions, so that a shape can show which was served.
bool shape_tells_version(const AssertionContext& context);

}  // namespace pinproof::harness
