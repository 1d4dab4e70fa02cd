#pragma once

#include <span>
#include <string>
#include <vector>

#include "inference/server/selectors/candidates.hpp"

namespace pinproof::inference {

/// One request in which each of the leads carries the value.
const Reply& send_by(const InferenceState& state, const std::string& endpoint, std::span<const SelectorCandidate> leads,
                     const std::string& value);

/// Adopts the lead as the API's selector if one of the values makes a route answer, and answer otherwise than nonsense
/// does. Says whether it did.
bool confirm(InferenceState& state, const SelectorCandidate& lead, const std::vector<std::string>& endpoints,
             const std::vector<std::string>& values);

}  // namespace pinproof::inference
