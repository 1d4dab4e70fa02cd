#include "cli/signals.hpp"

#include <pthread.h>

namespace pinproof::cli {

HeldSignals::HeldSignals(std::initializer_list<int> numbers) {
  sigemptyset(&held_);
  for (const int number : numbers) sigaddset(&held_, number);
  pthread_sigmask(SIG_BLOCK, &held_, &earlier_mask_);
}

siginfo_t HeldSignals::wait() const {
  siginfo_t signal{};
  while (sigwaitinfo(&held_, &signal) < 0) {
  }
  return signal;
}

}  // namespace pinproof::cli
