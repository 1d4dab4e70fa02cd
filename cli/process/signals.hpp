#pragma once

#include <csignal>
#include <initializer_list>
#include <vector>

namespace pinproof::cli {

/// Blocks signals so that `wait` receives them. Create this object before any thread starts: threads inherit the mask.
/// The signals stay blocked until the process ends, so that a second Ctrl-C cannot interrupt the shutdown.
class BlockedSignals {
 public:
  explicit BlockedSignals(std::initializer_list<int> numbers);

  siginfo_t wait() const;
  /// The mask that a child process should start with.
  const sigset_t& previous_mask() const { return previous_mask_; }

 private:
  std::vector<int> numbers_;
  sigset_t blocked_{};
  sigset_t previous_mask_{};
};

}  // namespace pinproof::cli
