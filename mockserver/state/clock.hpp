#pragma once

#include <chrono>
#include <optional>

#include "formats/text/time.hpp"

namespace pinproof::mock {

/// The mock's time: stopped at an instant, or running beside the system's.
class Clock {
 public:
  explicit Clock(std::optional<Instant> stopped_at) : stopped_at_(stopped_at) {}

  Instant now() const;
  bool is_stopped() const { return stopped_at_.has_value(); }
  /// A running clock goes on running from its new time.
  void advance(std::chrono::seconds by);

 private:
  std::optional<Instant> stopped_at_;
  std::chrono::seconds ahead_{};
};

}  // namespace pinproof::mock
