#pragma once

#include "compat/policy/policy.hpp"
#include "formats/openapi/openapi.hpp"
#include "formats/text/time.hpp"
#include "reports/result.hpp"

namespace pinproof::compat {

/// Finds the differences, classes them, and holds the descriptions' versions to them. A break that the bump covers
/// is a warning, so that it is seen and does not fail the run.
reports::Report diff_documents(const openapi::Document& before, const openapi::Document& after, const Policy& policy,
                               Instant now);

}  // namespace pinproof::compat
