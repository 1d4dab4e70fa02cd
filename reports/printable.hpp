#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pinproof::reports {

/// The number of bytes at the start of the text that are valid UTF-8 without control characters.
std::size_t printable_length(std::string_view text);

/// Escapes control characters and bidirectional overrides, so the result is one line: `\n`, `\x1b`, `\u202e`.
std::string printable(std::string_view text);
/// Puts a backslash before each double quote and backslash.
std::string escape_quotes(std::string_view text);
/// A printable, double-quoted scalar that YAML reads back as the same text.
std::string yaml_string(std::string_view text);

}  // namespace pinproof::reports
