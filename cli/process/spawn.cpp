#include "cli/process/spawn.hpp"

#include <algorithm>

// POSIX leaves this declaration to the program.
extern "C" char** environ;  // NOLINT(readability-redundant-declaration)

namespace pinproof::cli {
namespace {

std::vector<char*> null_terminated(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  return pointers;
}

}  // namespace

std::vector<std::string> environment_entries() {
  std::vector<std::string> entries;
  for (char** entry = environ; *entry != nullptr; ++entry) entries.emplace_back(*entry);
  return entries;
}

int spawn(pid_t& id, std::vector<std::string> command, SpawnOptions options) {
  // The parent process may have ignored SIGCHLD, which would discard the command's exit status.
  std::signal(SIGCHLD, SIG_DFL);
  // A server ignores SIGPIPE, which the command must not inherit.
  sigset_t restored;
  sigemptyset(&restored);
  sigaddset(&restored, SIGPIPE);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigdefault(&attributes, &restored);
  if (options.mask != nullptr) posix_spawnattr_setsigmask(&attributes, options.mask);
  const int flags = POSIX_SPAWN_SETSIGDEF | (options.mask != nullptr ? POSIX_SPAWN_SETSIGMASK : 0) |
                    (options.leads_new_group ? POSIX_SPAWN_SETPGROUP : 0);
  posix_spawnattr_setflags(&attributes, static_cast<short>(flags));
  const int error = posix_spawnp(&id, command.front().c_str(), options.files, &attributes,
                                 null_terminated(command).data(), null_terminated(options.environment).data());
  posix_spawnattr_destroy(&attributes);
  return error;
}

}  // namespace pinproof::cli
