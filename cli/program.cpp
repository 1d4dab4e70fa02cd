#include <algorithm>
#include <cstdio>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "cli/commands.hpp"
#include "formats/error.hpp"
#include "reports/result.hpp"

namespace pinproof::cli {
namespace {

struct Subcommand {
  std::string name;
  std::string summary;
  Run (*declare)(CLI::App& command);
  /// In place of `declare`, for one that ends in `-- COMMAND`.
  Run (*declare_with_command)(CLI::App& command, const TrailingCommand& trailing) = nullptr;
};

const std::vector<Subcommand> subcommands{
    {"init", "Write a contract from a deployment, or start one from a suite", declare_init},
    {"check", "Check a deployment against a contract", declare_check},
    {"mock", "Serve an API that keeps a contract's promises", nullptr, declare_mock},
    {"diff", "Class the changes between two API descriptions, and check the version bump", declare_diff},
    {"snapshot", "Record a deployment's wire format, for check --against", declare_snapshot},
    {"lint", "Find mistakes and broken promises in a contract, without a server", declare_lint},
    {"changelog", "Print what changes between two versions of a contract, as Markdown", declare_changelog},
    {"list", "List what is built in", declare_list},
    {"report", "Merge JSON reports, and write them in any format", declare_report},
    {"completion", "Print the script that completes pinproof's arguments in a shell", nullptr, declare_completion},
};

void refuse_unknown_subcommand(const std::string& word) {
  std::vector<std::string> names;
  for (const auto& subcommand : subcommands) {
    if (subcommand.name == word) return;
    names.push_back(subcommand.name);
  }
  throw InputError(fmt::format("unknown command '{}': {}", word, suggest(word, names)));
}

/// Takes `--` and what follows off the arguments. CLI11 must not see a command's words: it would split "[a,b]".
TrailingCommand take_trailing_command(std::string_view subcommand, int& argc, char** argv) {
  char** const end = argv + argc;
  char** const dashes = std::find(argv, end, std::string_view("--"));
  if (dashes == end || argv[1] != subcommand) return std::nullopt;
  argc = static_cast<int>(dashes - argv);
  return std::vector<std::string>(dashes + 1, end);
}

int parse_and_run(int argc, char** argv) {
  CLI::App app("Proves that an HTTP API keeps its versioning promises.", "pinproof");
  app.set_version_flag("--version", "pinproof " PINPROOF_VERSION);
  app.footer("Exit status: 0 conforms, 1 violations, 2 wrong usage or a bad file, 3 could not judge.");
  app.require_subcommand(1);
  std::map<std::string, Run> runs;
  for (const auto& subcommand : subcommands) {
    auto& command = *app.add_subcommand(subcommand.name, subcommand.summary);
    runs[subcommand.name] =
        subcommand.declare != nullptr
            ? subcommand.declare(command)
            : subcommand.declare_with_command(command, take_trailing_command(subcommand.name, argc, argv));
  }

  if (argc < 2) {
    fmt::print(stderr, "{}", app.help());
    return exit_usage;
  }
  if (argv[1][0] != '-') refuse_unknown_subcommand(argv[1]);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : exit_usage;
  }
  return runs.at(app.get_subcommands().front()->get_name())();
}

}  // namespace

int run_program(int argc, char** argv) {
  try {
    return parse_and_run(argc, argv);
  } catch (const InputError& error) {
    fmt::print(stderr, "{}\n", error.what());
    return exit_usage;
  } catch (const std::exception& error) {
    fmt::print(stderr, "pinproof could not go on: {}\n", error.what());
    return static_cast<int>(reports::Outcome::unjudged);
  }
}

}  // namespace pinproof::cli
