#include "cli/process/capture.hpp"

#include <array>
#include <csignal>
#include <system_error>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/wait.h>

#include "cli/process/spawn.hpp"
#include "formats/text/descriptor.hpp"
#include "formats/text/error.hpp"

namespace pinproof::cli {
namespace {

constexpr std::size_t max_captured_size = std::size_t{64} << 10U;

[[noreturn]] void fail_to_start(int error) {
  throw InputError("could not start: " + std::generic_category().message(error));
}

/// The shell leads a new process group, so that its children can be ended with it.
pid_t start_shell(const std::string& command, const Descriptor& output) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, output.get(), STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t id = 0;
  const int error = spawn(id, {"/bin/sh", "-c", command}, {.files = &files, .leads_new_group = true});
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) fail_to_start(error);
  return id;
}

/// False if nothing arrived within a few milliseconds.
bool read_some(const Descriptor& input, std::string& text) {
  constexpr int wait_ms = 5;
  pollfd wanted{input.get(), POLLIN, 0};
  if (poll(&wanted, 1, wait_ms) <= 0) return false;
  std::array<char, 4096> buffer{};
  const auto size = read(input.get(), buffer.data(), buffer.size());
  if (size > 0) text.append(buffer.data(), static_cast<std::size_t>(size));
  return size > 0;
}

}  // namespace

std::string capture_output(const std::string& command, std::chrono::milliseconds limit,
                           const std::function<bool()>& is_cancelled) {
  const auto [input, output] = open_pipe();
  if (!input) fail_to_start(errno);
  const pid_t id = start_shell(command, output);

  // The end is the shell's exit, and not the end of the pipe, which a background process may keep open.
  const auto deadline = std::chrono::steady_clock::now() + limit;
  std::string text;
  int status = 0;
  for (bool has_exited = false;;) {
    has_exited = has_exited || waitpid(id, &status, WNOHANG) != 0;
    if (!read_some(input, text) && has_exited) break;
    std::string problem;
    if (!has_exited && std::chrono::steady_clock::now() > deadline) {
      problem = fmt::format("did not end within {:g} s", std::chrono::duration<double>(limit).count());
    }
    if (text.size() > max_captured_size) problem = fmt::format("printed over {} KiB", max_captured_size >> 10U);
    if (is_cancelled()) problem = "was interrupted";
    if (problem.empty()) continue;
    if (!has_exited && kill(-id, SIGKILL) == 0) waitpid(id, &status, 0);
    throw InputError(problem);
  }
  if (WIFSIGNALED(status)) throw InputError(fmt::format("was ended by signal {}", WTERMSIG(status)));
  if (WEXITSTATUS(status) != 0) throw InputError(fmt::format("exited with status {}", WEXITSTATUS(status)));
  return text;
}

}  // namespace pinproof::cli
