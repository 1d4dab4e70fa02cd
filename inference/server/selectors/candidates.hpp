#pragma once

#include <string>
#include <vector>

#include "inference/server/state.hpp"

namespace pinproof::inference {

/// A selector that the API may have.
struct SelectorCandidate {
  Selector selector;
  /// For the note: "the Vary header lists it".
  std::string reason;
};

/// Selectors suggested by the responses to requests that had no version.
std::vector<SelectorCandidate> candidates_from_responses(const InferenceState& state);
/// The selectors of the built-in suites, and names that many APIs use.
std::vector<SelectorCandidate> well_known_candidates(const InferenceState& state);

/// Whether both selectors read the same header or parameter.
bool is_same_selector(const Selector& a, const Selector& b);

/// Makes the candidate the API's selector if, for one of the values, a request succeeds and its response differs from
/// the response to an invalid version. Returns whether that happened.
bool confirm(InferenceState& state, const SelectorCandidate& candidate, const std::vector<std::string>& paths,
             const std::vector<std::string>& values);

}  // namespace pinproof::inference
