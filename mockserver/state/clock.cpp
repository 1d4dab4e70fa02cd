#include "mockserver/state/clock.hpp"

namespace pinproof::mock {

Instant Clock::now() const { return (stopped_at_ ? *stopped_at_ : system_now()) + ahead_; }

void Clock::advance(std::chrono::seconds by) { ahead_ += by; }

}  // namespace pinproof::mock
