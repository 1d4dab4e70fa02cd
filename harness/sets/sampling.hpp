#pragma once

#include <vector>

#include "harness/survey/target_info.hpp"

namespace pinproof::harness {

// Each function returns versions at which the endpoint is live, oldest first. With --thorough it returns all of them.
// For a null endpoint it uses the versions of the whole API.

/// The endpoint's first and last version, and both sides of each change to it. All versions if there are only a few.
std::vector<Version> change_boundaries(const TargetInfo& info, const Endpoint* endpoint);
/// Every version of a short list. For a long list: both ends, both sides of every change, and one in each gap.
std::vector<Version> sampled_versions(const TargetInfo& info, const Endpoint* endpoint);
/// The sampled versions and enough others to find a hole. For dates: a day in each month, leap days and year ends.
std::vector<Version> swept_versions(const TargetInfo& info, const Endpoint* endpoint);

}  // namespace pinproof::harness
