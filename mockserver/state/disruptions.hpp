#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <vector>

#include "mockserver/pipeline/call.hpp"
#include "mockserver/state/journal.hpp"

namespace pinproof::mock {

/// An error, a delay or a dropped connection that a test has scheduled for the next matching requests.
struct Disruption {
  RequestFilter match;
  std::int64_t times = 1;
  /// With a problem or a drop, the request is not executed.
  std::optional<Problem> problem;
  bool drop = false;
  std::chrono::milliseconds delay{};
};

/// The pending disruptions, oldest first.
using Disruptions = Guarded<std::vector<Disruption>>;

/// Applies the oldest matching disruption. If none matches, calls the handler.
Outcome handle_or_disrupt(Disruptions& disruptions, const Handler& handler, const Call& call);

}  // namespace pinproof::mock
