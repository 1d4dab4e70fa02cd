#pragma once

#include <optional>

#include "inference/server/state.hpp"

namespace pinproof::inference {

/// The header that names the good value in a response to it. It may yet turn out to be a constant.
std::optional<Echo> likely_echo(const InferenceState& state);
/// Once the versions are known: whether the echo is no constant. Marks one that shows the last change.
bool confirm_echo(InferenceState& state);

}  // namespace pinproof::inference
