#include "cli/arguments/command.hpp"

#include <algorithm>
#include <utility>

namespace pinproof::cli {

void Command::add(std::string_view syntax, Destination destination, std::string help, FlagRules rules) {
  Flag flag{.syntax = std::string(syntax),
            .help = std::move(help),
            .section = syntax.starts_with('-') ? section : "Arguments",
            .destination = std::move(destination),
            .rules = std::move(rules)};
  flag.rules.repeats |= flag.takes_many_values() || std::holds_alternative<Words*>(flag.destination);
  if (const auto comma = syntax.find(", --"); comma != std::string_view::npos) {
    flag.short_name = syntax.substr(0, comma);
    syntax.remove_prefix(comma + 2);
  }
  syntax = syntax.substr(0, syntax.find("..."));
  flag.name = syntax.substr(0, syntax.find(' '));
  if (flag.name != syntax) flag.value_name = syntax.substr(flag.name.size() + 1);
  flags.push_back(std::move(flag));
}

const Flag* Command::find(std::string_view flag_name) const {
  const auto found = std::ranges::find_if(
      flags, [&](const Flag& flag) { return flag.name == flag_name || flag.short_name == flag_name; });
  return found == flags.end() ? nullptr : &*found;
}

}  // namespace pinproof::cli
