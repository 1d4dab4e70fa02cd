#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reports/redaction/redactor.hpp"

namespace pinproof::reports {

// Both give one printable line for any POSIX shell, in which nothing is expanded but the pieces that are variables.

/// One word. A shell cannot put a NUL in one, and a line break is left out too.
std::string shell_word(std::span<const Piece> pieces);
/// A printf command that writes exactly these bytes, whatever they are.
std::string shell_printf(std::span<const Piece> pieces);

/// Splits a line at the spaces that are not quoted. The words keep their quotes.
std::vector<std::string> split_shell_words(std::string_view line);

}  // namespace pinproof::reports
