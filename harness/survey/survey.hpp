#pragma once

#include <vector>

#include "harness/requests/exchange.hpp"
#include "harness/survey/target_info.hpp"

namespace pinproof::harness {

/// Learns what the scenarios need to know of the target: its time, its range and pins, which routes answer, and the ids
/// of real records. Returns the responses that it saw. Throws Stopped if the target cannot be judged at all.
std::vector<Exchange> survey(TargetInfo& info, Client& client);

/// Picks the probes from the contract alone, for a run that sends nothing.
void survey_on_paper(TargetInfo& info);

}  // namespace pinproof::harness
