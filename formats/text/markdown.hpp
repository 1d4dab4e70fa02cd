#pragma once

#include <string>
#include <string_view>

namespace pinproof {

/// Any text as one line of GitHub's Markdown that shows it as it is, in a paragraph, a heading or a table's cell.
std::string markdown_text(std::string_view text);
/// Any text as a code span on one line. A table's cell needs `|` escaped even there.
std::string markdown_code(std::string_view text, bool in_table = false);

}  // namespace pinproof
