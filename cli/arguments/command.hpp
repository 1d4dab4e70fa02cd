#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "formats/text/collect.hpp"

// Subcommands declare their flags as plain data. The parser, `--help` and shell completion all read that data.
namespace pinproof::cli {

using Words = std::vector<std::string>;

/// Called for each value of a flag, in the order in which the flags were declared. May throw InputError.
using ValueHandler = std::function<void(const std::string& value)>;

/// Where a flag's value goes. A size_t is a number of bytes and may have a unit, as in 16MiB.
/// The parser handles `--help` and `--version` itself, so they have no destination.
using Destination = std::variant<std::monostate, bool*, int*, double*, std::size_t*, std::string*, std::optional<int>*,
                                 std::optional<double>*, std::optional<std::string>*, Words*, ValueHandler>;

struct Range {
  double min;
  double max;
};

struct FlagRules {
  bool required = false;
  /// Implied when the destination is a list.
  bool repeats = false;
  /// An empty value is an error by default, because the usual cause is a shell variable that is not set.
  bool may_be_empty = false;
  bool file_must_exist = false;
  std::optional<Range> range;
  /// The names of other flags.
  std::string needs;
  Words excludes;
  /// The environment variable to read when the flag is not given.
  std::string variable;
  /// The values that shell completion offers.
  std::function<Words()> completions;
};

/// A flag, or a positional argument such as CONTRACT.
struct Flag {
  std::string name;
  std::string short_name;
  std::string value_name;
  std::string syntax;
  std::string help;
  std::string section;
  Destination destination;
  FlagRules rules;
  /// The values that the user gave. Set by the parser.
  Words values;

  bool is_positional() const { return !name.starts_with('-'); }
  bool takes_value() const { return is_positional() || !value_name.empty(); }
  /// Other flags take one value each time, so that they cannot consume a positional argument.
  bool takes_many_values() const { return syntax.ends_with("..."); }
};

/// The program, or one of its subcommands.
struct Command {
  // The parts of `--help`. `usage` is the text after the command's name.
  std::string name;
  std::string summary;
  std::string usage;
  std::string footer;
  /// Runs after parsing, and returns the exit status. It owns the variables that the flags write to.
  std::function<int()> run;
  /// If set, receives the words after `--`, which are then not parsed.
  std::optional<Words>* trailing_words = nullptr;
  std::vector<Command> subcommands;
  std::vector<Flag> flags{{.name = "--help", .short_name = "-h"}};
  /// The heading in `--help` for the flags that are added next.
  std::string section = "Options";

  /// `syntax` is written as `--help` shows it: "CONTRACT", "--strict", "-o, --output FILE" or "--route PATH...".
  void add(std::string_view syntax, Destination destination, std::string help, FlagRules rules = {});
  /// By long or short name. Null if the command has no such flag.
  const Flag* find(std::string_view flag_name) const;
};

}  // namespace pinproof::cli
