#pragma once

#include "reports/redaction/masking/mask.hpp"

namespace pinproof::reports {

// Both functions return one printable line for a POSIX shell. The shell expands only the variables for `secrets`.

/// One quoted word. NUL bytes and line breaks are dropped.
std::string shell_word(std::string_view text, Masks secrets = {});
/// A printf command that writes exactly these bytes, whatever they are.
std::string shell_printf(std::string_view text, Masks secrets = {});

/// Splits a line at the spaces that are not quoted. The words keep their quotes.
std::vector<std::string> split_shell_words(std::string_view line);

}  // namespace pinproof::reports
