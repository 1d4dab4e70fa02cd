#pragma once

#include <string>
#include <vector>

#include "compat/difference.hpp"
#include "harness/snapshot/snapshot.hpp"

namespace pinproof::harness {

/// How two answers to one question differ, by the finder that compares descriptions.
/// It is shown only what both answers give evidence of, so other data is no difference.
std::vector<compat::Difference> compare_impressions(const std::string& question, const Impression& before,
                                                    const Impression& after);

}  // namespace pinproof::harness
