#pragma once

#include <optional>

#include "harness/infer/inquiry.hpp"

namespace pinproof::harness::infer {

/// The header that names the good value in a response to it. It may yet turn out to be a constant.
std::optional<Echo> likely_echo(const Inquiry& inquiry);
/// Once the versions are known: whether the echo is no constant. Marks one that shows the last change.
bool confirm_echo(Inquiry& inquiry);

}  // namespace pinproof::harness::infer
