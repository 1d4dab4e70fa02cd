#pragma once

#include <chrono>
#include <cstddef>
#include <cstdio>
#include <string>
#include <string_view>

// The environment, the terminal, and output files.
namespace pinproof::cli {

/// The path that means standard output.
constexpr std::string_view standard_output = "-";

bool is_terminal(std::FILE* stream);

/// Throws InputError if the path is not writable. Call it early, so that no work is wasted.
void require_writable(const std::string& path);
/// The path, with /dev/stdout in place of "-".
std::string destination_of(const std::string& path);
bool is_same_output(const std::string& a, const std::string& b);
/// Both throw InputError unless the whole text was written.
void write_output(const std::string& path, std::string_view text);
void print_to(std::FILE* stream, std::string_view text);

/// A progress bar on standard error, shown only on a terminal and erased at the end.
class Progress {
 public:
  Progress();
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  /// Cheap enough to call after every request.
  void update(std::size_t done, std::size_t total);

 private:
  bool on_terminal_;
  bool drawn_ = false;
  std::chrono::steady_clock::time_point next_drawing_;
};

}  // namespace pinproof::cli
