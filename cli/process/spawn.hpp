#pragma once

#include <csignal>
#include <string>
#include <vector>

#include <spawn.h>

namespace pinproof::cli {

/// The variables of this process, each as NAME=VALUE.
std::vector<std::string> environment_entries();

struct SpawnOptions {
  std::vector<std::string> environment = environment_entries();
  /// May be null.
  const posix_spawn_file_actions_t* files = nullptr;
  /// The signals that the command starts with blocked. Null means those of the calling thread.
  const sigset_t* mask = nullptr;
  bool leads_new_group = false;
};

/// Starts a command, which is looked up in PATH, and sets `id`. Returns 0, or the number of the error.
int spawn(pid_t& id, std::vector<std::string> command, SpawnOptions options);

}  // namespace pinproof::cli
