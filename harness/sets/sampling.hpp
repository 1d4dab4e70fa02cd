#pragma once

#include <vector>

#include "harness/survey/target_info.hpp"

namespace pinproof::harness {

// Each gives versions at which the route is live, oldest first, and all of them under --thorough.
// With no route, they are the versions of the API as a whole.

/// The ends of the route's life and both sides of each change that shows on it; all, if there are only a few.
std::vector<Version> landmark_versions(const TargetInfo& info, const Endpoint* endpoint);
/// Every version of a short list. Of a long one, the ends, both sides of every change, and one between each two.
std::vector<Version> sampled_versions(const TargetInfo& info, const Endpoint* endpoint);
/// Those, and enough others to find a hole: a day in each month, and the days on which calendars go wrong.
std::vector<Version> swept_versions(const TargetInfo& info, const Endpoint* endpoint);

}  // namespace pinproof::harness
