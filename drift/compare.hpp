#pragma once

#include <string>
#include <vector>

#include "compat/finder/difference.hpp"
#include "drift/snapshot.hpp"

namespace pinproof::drift {

/// How two answers to one question differ, by the finder that compares descriptions.
/// It is shown only what both answers give evidence of, so other data is no difference.
std::vector<compat::Difference> compare_impressions(const std::string& question, const ResponseSummary& before,
                                                    const ResponseSummary& after);

}  // namespace pinproof::drift
