#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>

#include "formats/text/text.hpp"

// Reads JSON as it appears in bodies and messages: truncated, inside other text, or with single quotes.
namespace pinproof::reports {

inline std::size_t common_prefix_length(std::string_view a, std::string_view b) {
  return static_cast<std::size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
}

constexpr std::string_view white_space = " \t\r\n";
constexpr std::string_view ellipsis = "…";

/// A shorter match with a secret or a credential can happen by chance.
constexpr std::size_t min_match_length = 6;

/// Whether a match of this length at the start of the text is a secret that was truncated with an ellipsis.
inline bool is_truncated_match(std::string_view text, std::size_t length) {
  return length >= min_match_length &&
         (text.substr(length).starts_with(ellipsis) || text.substr(length).starts_with("..."));
}

struct Token {
  enum class Kind { end, open, close, separator, string, word };

  Kind kind = Kind::end;
  /// For a string, without the quotes and still escaped. `begin` is the offset of this text.
  std::string_view text;
  std::size_t begin = 0;
  /// The offset after the token. A string without a closing quote runs to the end of the text.
  std::size_t next = 0;

  bool is_scalar() const { return kind == Kind::string || kind == Kind::word; }
};

/// The first token at or after `at`.
Token token_at(std::string_view text, std::size_t at);
/// The offset after the value that starts with this token, including nested values.
std::size_t end_of_value(std::string_view text, Token first);

bool is_number(std::string_view word);
bool is_bool_or_null(std::string_view word);

}  // namespace pinproof::reports
