#pragma once

#include <vector>

#include "harness/requests/sending.hpp"
#include "harness/survey/target_info.hpp"

namespace pinproof::harness {

/// Reads what the scenarios need from the target: its time, versions and pins, which endpoints work, and record ids.
/// Returns the exchanges. Throws Stopped if the target cannot be checked at all.
std::vector<Exchange> survey(TargetInfo& info, Client& client);

/// Picks the probes from the contract alone, for a run that sends nothing.
void survey_without_requests(TargetInfo& info);

}  // namespace pinproof::harness
