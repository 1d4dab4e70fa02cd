#pragma once

#include <string>

#include "inference/server/state.hpp"

namespace pinproof::inference {

/// The contract, with each note as a comment above the section that it is about.
std::string write_contract(const InferenceState& state);

}  // namespace pinproof::inference
