#pragma once

#include "compat/policy/policy.hpp"
#include "formats/openapi/openapi.hpp"
#include "formats/text/time.hpp"
#include "reports/result.hpp"

namespace pinproof::compat {

/// Finds the differences, classifies them, and checks that the version was raised enough. A breaking change that the
/// new version allows is a warning, so that it is visible but does not fail the run.
reports::Report diff_documents(const openapi::Document& before, const openapi::Document& after, const Policy& policy,
                               Instant now);

}  // namespace pinproof::compat
