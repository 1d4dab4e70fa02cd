#pragma once

#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace pinproof {

/// A file's text as UTF-8, and the file's name for messages.
struct Source {
  std::string name;
  std::string text;
};

/// A span within one line of a file. Lines and columns count from 1; columns and width are in characters.
struct Place {
  std::shared_ptr<const Source> source;
  int line = 0;
  int column = 0;
  int width = 1;

  /// "api.yaml:14:3", or as much of that as is known.
  std::string text() const;
  /// The text of the line before this position, and the rest without the line break. Needs a source.
  std::pair<std::string_view, std::string_view> line_halves() const;
};

/// The position and the title, then the source line with the span underlined and the hint next to it.
std::string format_input_error(const Place& place, std::string_view title, std::string_view hint = {});

/// "did you mean 'x'?" if a choice is close to `word`, else the choices.
std::string suggest(std::string_view word, std::span<const std::string> choices);

/// A mistake in what the user gave us: a file, a flag or a variable. `what()` is ready to print.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  InputError(const Place& place, std::string_view title, std::string_view hint = {});
};

}  // namespace pinproof
