#include "cli/process/signals.hpp"

#include <pthread.h>

namespace pinproof::cli {
namespace {

siginfo_t& stored_signal() {
  static siginfo_t signal;
  return signal;
}

void store_signal(int /*number*/, siginfo_t* signal, void* /*context*/) { stored_signal() = *signal; }

}  // namespace

BlockedSignals::BlockedSignals(std::initializer_list<int> numbers) : numbers_(numbers) {
  sigemptyset(&blocked_);
  for (const int number : numbers) sigaddset(&blocked_, number);
  pthread_sigmask(SIG_BLOCK, &blocked_, &previous_mask_);
}

/// Does the work of sigwaitinfo, which macOS lacks. The handlers are set only now, so that a command which was started
/// earlier still ignores the signals that pinproof's parent ignores.
siginfo_t BlockedSignals::wait() const {
  struct sigaction action = {};
  action.sa_sigaction = store_signal;
  action.sa_mask = blocked_;
  action.sa_flags = SA_SIGINFO;
  sigset_t while_waiting = previous_mask_;
  for (const int number : numbers_) {
    sigaction(number, &action, nullptr);
    sigdelset(&while_waiting, number);
  }
  for (stored_signal() = {}; stored_signal().si_signo == 0;) sigsuspend(&while_waiting);
  return stored_signal();
}

}  // namespace pinproof::cli
