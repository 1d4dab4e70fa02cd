#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include <sys/types.h>

#include "cli/process/signals.hpp"
#include "formats/http/http.hpp"

namespace pinproof::cli {

/// A command could not be started. `exit_status` is what a shell would return.
struct SpawnError : std::runtime_error {
  SpawnError(const std::string& message, int status) : std::runtime_error(message), exit_status(status) {}
  int exit_status;
};

/// Runs a command and forwards signals to it. Create this object before any thread starts.
class Child {
 public:
  Child();

  /// The command inherits the environment, with `variables` added. Throws SpawnError.
  void start(const std::vector<std::string>& command, const std::vector<Field>& variables);
  /// Forwards signals until the command ends. Returns its exit status, or 128 plus the signal that ended it.
  int wait() const;

 private:
  BlockedSignals signals_;
  pid_t id_ = 0;
};

}  // namespace pinproof::cli
