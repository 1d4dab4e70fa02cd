#pragma once

#include <cstddef>
#include <string_view>

// Reads JSON as it turns up in bodies and messages: cut short, inside other text, or with single quotes.
namespace pinproof::reports {

inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter_or_digit(char c) { return is_letter(c) || is_digit(c); }
inline bool is_among(char c, std::string_view characters) { return characters.find(c) != std::string_view::npos; }

constexpr std::string_view white_space = " \t\r\n";

struct Token {
  enum class Kind { end, open, close, separator, string, word };

  Kind kind = Kind::end;
  /// What it holds, without a string's quotes and with its escapes, and where that starts.
  std::string_view text;
  std::size_t begin = 0;
  /// Past the closing quote. A string that has none runs to the end of the text.
  std::size_t next = 0;

  bool is_scalar() const { return kind == Kind::string || kind == Kind::word; }
};

/// The first token at or after `at`.
Token token_at(std::string_view text, std::size_t at);
/// Past the value that starts with this token, with all that is nested in it.
std::size_t end_of_value(std::string_view text, Token first);

bool is_number(std::string_view word);
bool is_flag_or_null(std::string_view word);

}  // namespace pinproof::reports
