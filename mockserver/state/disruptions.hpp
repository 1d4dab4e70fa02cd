#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <vector>

#include "mockserver/pipeline/call.hpp"
#include "mockserver/state/request_filter.hpp"

namespace pinproof::mock {

/// Trouble that a test has ordered for the next requests that match.
struct Disruption {
  RequestFilter match;
  std::int64_t times = 1;
  /// With either of these the request is not acted on.
  std::optional<Problem> problem;
  bool drop = false;
  std::chrono::milliseconds delay{};
};

/// Those that have requests left, oldest first.
using Disruptions = Guarded<std::vector<Disruption>>;

/// The handler's answer, or what the oldest matching disruption makes of it.
Answer answer_or_disrupt(Disruptions& disruptions, const Handler& handler, const Call& call);

}  // namespace pinproof::mock
