#pragma once

#include "compat/policy.hpp"
#include "formats/openapi.hpp"
#include "formats/time.hpp"
#include "reports/result.hpp"

namespace pinproof::compat {

/// Finds the differences, classes them, and holds the descriptions' versions to them. A break that the bump covers
/// is a warning, so that it is seen and does not fail the run.
reports::Report diff_descriptions(const openapi::Description& before, const openapi::Description& after,
                                  const Policy& policy, Instant now);

}  // namespace pinproof::compat
