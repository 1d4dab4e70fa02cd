#pragma once

#include <optional>

#include "inference/server/state.hpp"

namespace pinproof::inference {

/// The response header that repeats the working value. It may still be a constant, such as a build number.
std::optional<Echo> likely_echo(const InferenceState& state);
/// Whether the echo really depends on the requested version. Needs the supported versions. Also detects an echo that
/// shows the last change instead of the version.
bool confirm_echo(InferenceState& state);

}  // namespace pinproof::inference
