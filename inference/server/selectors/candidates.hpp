#pragma once

#include <string>
#include <vector>

#include "inference/server/state.hpp"

namespace pinproof::inference {

/// A selector that the API may have.
struct SelectorCandidate {
  Selector selector;
  /// What points to it: "Vary names it".
  std::string reason;
};

/// Those that the target's answers to requests with no version point to.
std::vector<SelectorCandidate> leads_in_replies(const InferenceState& state);
/// Those of the built-in suites, and the names that many APIs use.
std::vector<SelectorCandidate> well_known_leads(const InferenceState& state);

}  // namespace pinproof::inference
