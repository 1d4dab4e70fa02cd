#include "cli/io.hpp"

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include <fmt/format.h>
#include <unistd.h>

#include "formats/text/environment.hpp"
#include "formats/text/error.hpp"
#include "formats/text/files.hpp"

namespace pinproof::cli {

bool is_terminal(std::FILE* stream) { return isatty(fileno(stream)) == 1 && environment_variable("TERM") != "dumb"; }

/// Creates and removes a temporary file, because permissions alone do not show whether a write will succeed.
void require_writable(const std::string& path) {
  namespace fs = std::filesystem;
  if (path == standard_output) return;
  if (looks_like_http_url(path)) throw InputError("cannot write to a URL; give the path of a local file");
  const auto fail = [&](int code) {
    throw InputError(fmt::format("cannot write {}: {}", path, std::generic_category().message(code)));
  };
  std::error_code ignored;
  if (fs::is_directory(path, ignored) || path.ends_with('/')) fail(EISDIR);
  // A device or a pipe, or a link such as /dev/fd/3, is written in place, so its folder does not matter.
  if (fs::is_other(path, ignored) || fs::is_symlink(path, ignored)) return;
  auto folder = fs::absolute(path).parent_path();
  while (!fs::exists(folder, ignored) && folder.has_relative_path()) folder = folder.parent_path();
  auto temporary = (folder / ".pinproof-XXXXXX").string();
  const int descriptor = mkstemp(temporary.data());
  if (descriptor < 0) fail(errno);
  close(descriptor);
  fs::remove(temporary, ignored);
}

std::string destination_of(const std::string& path) { return path == standard_output ? "/dev/stdout" : path; }

bool is_same_output(const std::string& a, const std::string& b) {
  // Standard output and standard error may be the same terminal.
  std::error_code ignored;
  if ((a == standard_output || b == standard_output) && !std::filesystem::is_regular_file("/dev/stdout", ignored)) {
    return a == b;
  }
  return is_same_file(destination_of(a), destination_of(b));
}

void write_output(const std::string& path, std::string_view text) {
  if (path == standard_output) {
    print_to(stdout, text);
  } else {
    write_file(path, text);
  }
}

void print_to(std::FILE* stream, std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stream) != text.size() || std::fflush(stream) != 0) {
    throw InputError("cannot print: " + std::generic_category().message(errno));
  }
}

Progress::Progress() : on_terminal_(is_terminal(stderr)) {}

Progress::~Progress() {
  if (drawn_) std::fputs("\r\x1b[K", stderr);
}

void Progress::update(std::size_t done, std::size_t total) {
  if (!on_terminal_ || total == 0) return;
  const auto now = std::chrono::steady_clock::now();
  if (now < next_drawing_) return;
  next_drawing_ = now + std::chrono::milliseconds(80);
  constexpr std::size_t width = 24;
  const std::string bar(std::min(done, total) * width / total, '=');
  std::fputs(fmt::format("\r[{:<{}}] {}/{}\x1b[K", bar, width, done, total).c_str(), stderr);
  drawn_ = true;
}

}  // namespace pinproof::cli
