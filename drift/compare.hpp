#pragma once

#include <string>
#include <vector>

#include "compat/finder/difference.hpp"
#include "drift/snapshot.hpp"

namespace pinproof::drift {

/// The differences between two responses to one request, found by the code that compares OpenAPI documents. Only what
/// both responses give evidence of is compared, so different data is not a difference.
std::vector<compat::Difference> compare_summaries(const std::string& request, const ResponseSummary& before,
                                                  const ResponseSummary& after);

}  // namespace pinproof::drift
