#pragma once

#include <chrono>
#include <functional>
#include <optional>

#include "formats/text/time.hpp"

namespace pinproof::mock {

/// The mock's time: stopped at an instant, or running at an offset from the system clock.
class Clock {
 public:
  Clock(std::function<Instant()> system_clock, std::optional<Instant> stopped_at)
      : system_clock_(std::move(system_clock)), stopped_at_(stopped_at) {}

  Instant now() const { return (stopped_at_ ? *stopped_at_ : system_clock_()) + ahead_; }
  bool is_stopped() const { return stopped_at_.has_value(); }
  /// A running clock goes on running from its new time.
  void advance(std::chrono::seconds by) { ahead_ += by; }

 private:
  std::function<Instant()> system_clock_;
  std::optional<Instant> stopped_at_;
  std::chrono::seconds ahead_{};
};

}  // namespace pinproof::mock
