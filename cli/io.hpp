#pragma once

#include <chrono>
#include <cstddef>
#include <cstdio>
#include <string>
#include <string_view>

// The environment, the terminal, and the files that flags name for output.
namespace pinproof::cli {

/// The path that stands for it.
constexpr std::string_view standard_output = "-";

/// Empty if it is not set.
std::string_view environment_value(const std::string& name);
bool is_terminal(std::FILE* stream);

/// Throws InputError if `write_output` could not write there, so that no work is wasted.
void require_writable(const std::string& path);
/// The path of an output, with a file's name in place of "-".
std::string destination_of(const std::string& path);
bool is_same_place(const std::string& a, const std::string& b);
/// These two throw InputError unless all of the text got there.
void write_output(const std::string& path, std::string_view text);
void print_to(std::FILE* stream, std::string_view text);

/// One line on standard error, if that is a terminal, which is erased at the end.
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
