#pragma once

#include <string>
#include <string_view>

namespace pinproof {

/// Escapes text as one line of GitHub Markdown, for a paragraph, a heading or a table cell.
std::string markdown_text(std::string_view text);
/// Any text as a code span on one line. A table's cell needs `|` escaped even there.
std::string markdown_code(std::string_view text, bool in_table = false);

}  // namespace pinproof
