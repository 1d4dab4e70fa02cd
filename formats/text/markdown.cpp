#include "formats/text/markdown.hpp"

#include "formats/text/text.hpp"

namespace pinproof {

std::string markdown_text(std::string_view text) {
  constexpr std::string_view markup = "\\`*_[]<>|&#~$";
  const auto spaced = with_controls_blanked(text);
  const auto line = trim(spaced);
  // At the start of a line, perhaps after a number, these would open a list or underline a heading.
  constexpr std::string_view openers = "-+=.)";
  const auto after_number = line.find_first_not_of("0123456789");
  std::string escaped;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const bool opens = i == after_number && openers.find(line[i]) != std::string_view::npos &&
                       (i == 0 || i + 1 == line.size() || line[i + 1] == ' ');
    if (opens || markup.find(line[i]) != std::string_view::npos) escaped += '\\';
    escaped += line[i];
  }
  return escaped;
}

std::string markdown_code(std::string_view text, bool in_table) {
  auto line = text.empty() ? " " : with_controls_blanked(text);
  std::string fence = "`";
  while (line.find(fence) != std::string::npos) fence += '`';
  if (fence.size() > 1) line = " " + line + " ";
  return fence + (in_table ? replace_all(line, "|", "\\|") : line) + fence;
}

}  // namespace pinproof
