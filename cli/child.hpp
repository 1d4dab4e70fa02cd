#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include <sys/types.h>

#include "cli/signals.hpp"
#include "formats/http/http.hpp"

namespace pinproof::cli {

/// A command that could not be started, and the exit status that a shell gives for that.
struct CannotRun : std::runtime_error {
  CannotRun(const std::string& message, int status) : std::runtime_error(message), exit_status(status) {}
  int exit_status;
};

/// Runs a command as if this process were not in between. Make it before any thread starts.
class Child {
 public:
  Child();

  /// The command gets this process's environment with `variables` set over it. Throws CannotRun.
  void start(std::vector<std::string> command, const std::vector<Field>& variables);
  /// Passes signals on until it ends. Gives its exit status, or 128 and the signal that ended it.
  int wait() const;

 private:
  HeldSignals signals_;
  pid_t id_ = 0;
};

}  // namespace pinproof::cli
