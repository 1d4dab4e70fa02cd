#pragma once

#include "inference/server/state.hpp"

namespace pinproof::inference {

/// Whether two answers of one route differ in a way that a version could cause, and data could not.
bool answers_differ(const Reply& a, const Reply& b);

}  // namespace pinproof::inference
