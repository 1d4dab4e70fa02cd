#include "cli/process/child.hpp"

#include <cerrno>
#include <csignal>
#include <system_error>

#include <fmt/format.h>
#include <sys/wait.h>

#include "cli/process/spawn.hpp"

namespace pinproof::cli {
namespace {

std::vector<std::string> environment_with(const std::vector<Field>& variables) {
  auto entries = environment_entries();
  std::erase_if(entries,
                [&](const std::string& it) { return find_value(variables, it.substr(0, it.find('='))).has_value(); });
  for (const auto& [name, value] : variables) entries.push_back(fmt::format("{}={}", name, value));
  return entries;
}

/// The terminal sends these signals to the command too, and many programs skip their cleanup on a second Ctrl-C.
bool came_from_keyboard(const siginfo_t& signal) {
  const bool is_from_process = signal.si_pid != 0 || signal.si_code == SI_USER;
  return !is_from_process && (signal.si_signo == SIGINT || signal.si_signo == SIGQUIT);
}

}  // namespace

Child::Child() : signals_{SIGCHLD, SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2} {}

void Child::start(const std::vector<std::string>& command, const std::vector<Field>& variables) {
  const int error =
      spawn(id_, command, {.environment = environment_with(variables), .mask = &signals_.previous_mask()});
  if (error != 0) {
    throw SpawnError(fmt::format("cannot run '{}': {}", command.front(), std::generic_category().message(error)),
                     error == ENOENT ? 127 : 126);
  }
}

int Child::wait() const {
  int status = 0;
  while (waitpid(id_, &status, WNOHANG) == 0) {
    const auto signal = signals_.wait();
    if (signal.si_signo != SIGCHLD && !came_from_keyboard(signal)) kill(id_, signal.si_signo);
  }
  return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

}  // namespace pinproof::cli
