#include "cli/help.hpp"

#include <algorithm>
#include <vector>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "formats/text/text.hpp"

namespace pinproof::cli {
namespace {

constexpr std::size_t help_width = 100;

struct HelpRow {
  std::string section;
  std::string term;
  std::string meaning;
};

HelpRow help_row(const CLI::Option& option) {
  if (option.get_positional()) return {"Arguments", option.get_name(), option.get_description()};
  HelpRow row{option.get_group(), option.get_name(), option.get_description()};
  if (!option.get_snames().empty()) row.term = fmt::format("-{}, {}", option.get_snames().front(), row.term);
  if (option.get_items_expected_max() > 0) row.term += " " + option.get_type_name();
  if (option.get_allow_extra_args()) {
    row.term += "...";
  } else if (option.get_expected_max() > 1) {
    row.meaning += " (repeats)";
  }
  return row;
}

std::vector<HelpRow> help_rows(const CLI::App& command) {
  std::vector<HelpRow> rows;
  for (const auto* each : command.get_subcommands({}))
    rows.push_back({"Commands", each->get_name(), each->get_description()});
  for (const auto* option : command.get_options()) {
    if (option != command.get_help_ptr()) rows.push_back(help_row(*option));
  }
  return rows;
}

/// Goes on from the column `indent`, and starts further lines there too.
std::string wrapped(std::string_view text, std::size_t indent) {
  std::vector<std::string> lines;
  for (const auto word : split(text, ' ')) {
    if (lines.empty() || indent + lines.back().size() + 1 + word.size() > help_width) {
      lines.emplace_back(word);
    } else {
      lines.back().append(" ").append(word);
    }
  }
  return join(lines, "\n" + std::string(indent, ' '));
}

}  // namespace

std::string help_text(const CLI::App& command, std::string_view usage) {
  const auto rows = help_rows(command);
  std::size_t term_width = 0;
  std::vector<std::string> sections;
  for (const auto& row : rows) {
    term_width = std::max(term_width, row.term.size());
    if (std::ranges::count(sections, row.section) == 0) sections.push_back(row.section);
  }
  auto text = fmt::format("{}\n\nUsage: {}\n", command.get_description(), usage);
  for (const auto& section : sections) {
    text += fmt::format("\n{}:\n", section);
    for (const auto& row : rows) {
      if (row.section != section) continue;
      text += fmt::format("  {:{}}  {}\n", row.term, term_width, wrapped(row.meaning, term_width + 4));
    }
  }
  return fmt::format("{}\n{}\n", text, command.get_footer());
}

}  // namespace pinproof::cli
