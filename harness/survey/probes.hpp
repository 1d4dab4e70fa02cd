#pragma once

#include "harness/survey/target_info.hpp"

namespace pinproof::harness {

/// The requests that test whether the target is up. Throws InputError if none can be sent.
std::vector<HttpRequest> first_requests(const TargetInfo& info);

/// The endpoints that could be a probe, and whether the response of each had data that shows its shape.
using Candidates = std::map<const Endpoint*, bool>;
void choose_probes(TargetInfo& info, const Candidates& candidates);

}  // namespace pinproof::harness
