#pragma once

#include <vector>

#include "harness/survey/facts.hpp"
#include "harness/wire/seen.hpp"

namespace pinproof::harness {

/// Learns what the scenarios need to know of the target: its time, its range and pins, which routes answer, and the ids
/// of real records. Returns the responses that it saw. Throws Stopped if the target cannot be judged at all.
std::vector<Seen> survey(Facts& facts, Client& client);

/// Picks the probes from the contract alone, for a run that sends nothing.
void survey_on_paper(Facts& facts);

}  // namespace pinproof::harness
