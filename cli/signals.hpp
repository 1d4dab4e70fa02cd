#pragma once

#include <csignal>
#include <initializer_list>

namespace pinproof::cli {

/// Holds signals back until they are asked for. Make it before any thread starts, since threads inherit the mask.
/// They stay held for the rest of the process, so that a second Ctrl-C cannot spoil a clean stop.
class HeldSignals {
 public:
  explicit HeldSignals(std::initializer_list<int> numbers);

  siginfo_t wait() const;
  /// What was held before, for a child process to start with.
  const sigset_t& earlier_mask() const { return earlier_mask_; }

 private:
  sigset_t held_{};
  sigset_t earlier_mask_{};
};

}  // namespace pinproof::cli
