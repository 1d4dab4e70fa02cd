#include "cli/process/signals.hpp"

#include <pthread.h>

namespace pinproof::cli {

BlockedSignals::BlockedSignals(std::initializer_list<int> numbers) {
  sigemptyset(&blocked_);
  for (const int number : numbers) sigaddset(&blocked_, number);
  pthread_sigmask(SIG_BLOCK, &blocked_, &previous_mask_);
}

siginfo_t BlockedSignals::wait() const {
  siginfo_t signal{};
  while (sigwaitinfo(&blocked_, &signal) < 0) {
  }
  return signal;
}

}  // namespace pinproof::cli
