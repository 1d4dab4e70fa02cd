#include <algorithm>
#include <cstdio>
#include <map>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/help.hpp"
#include "cli/io.hpp"
#include "cli/usage_errors.hpp"
#include "formats/text/error.hpp"
#include "formats/text/text.hpp"
#include "reports/result.hpp"

namespace pinproof::cli {
namespace {

struct Subcommand {
  std::string name;
  std::string summary;
  /// What follows the name.
  std::string usage;
  Run (*declare)(CLI::App& command);
  /// In place of `declare`, for one that ends in `-- COMMAND`.
  Run (*declare_with_command)(CLI::App& command, const TrailingCommand& trailing) = nullptr;
};

const std::vector<Subcommand> subcommands{
    {"init", "Write a contract from a deployment, from OpenAPI descriptions, or from a suite",
     "(--url URL --route PATH... | --openapi FILE... | --from SUITE) [OPTIONS]", declare_init},
    {"check", "Check a deployment against a contract", "CONTRACT (--url URL | --mock) [OPTIONS]", declare_check},
    {"mock", "Serve an API that keeps a contract's promises", "CONTRACT [OPTIONS] [-- COMMAND...]", nullptr,
     declare_mock},
    {"diff", "Class the changes between two API descriptions, and check the version bump", "OLD NEW [OPTIONS]",
     declare_diff},
    {"snapshot", "Record a deployment's wire format, for check --against", "CONTRACT --url URL -o FILE [OPTIONS]",
     declare_snapshot},
    {"lint", "Find mistakes and broken promises in a contract, without a server", "CONTRACT [--strict]", declare_lint},
    {"changelog", "Print what changes between two versions of a contract, as Markdown",
     "CONTRACT [--from VERSION] [--to VERSION]", declare_changelog},
    {"list", "List what is built in", "TOPIC [CONTRACT]", declare_list},
    {"report", "Merge JSON reports, and write them in any format", "FILE... [OPTIONS]", declare_report},
    {"completion", "Print the script that completes pinproof's arguments in a shell", "SHELL", nullptr,
     declare_completion},
};

void refuse_unknown_subcommand(const std::string& word) {
  std::vector<std::string> names;
  for (const auto& subcommand : subcommands) {
    if (subcommand.name == word) return;
    names.push_back(subcommand.name);
  }
  throw InputError(fmt::format("unknown command '{}': {}", word, suggest(word, names)));
}

void set_usage(CLI::App& command, const std::string& usage) {
  command.formatter_fn(
      [usage](const CLI::App* app, const std::string&, CLI::AppFormatMode) { return help_text(*app, usage); });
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
  app.set_version_flag("--version", "pinproof " PINPROOF_VERSION, "Print pinproof's version");
  set_usage(app, "pinproof COMMAND [ARGUMENTS]");
  app.footer(
      "`pinproof COMMAND --help` tells more, with examples.\n"
      "Exit status: 0 conforms, 1 violations, 2 wrong usage or a bad file, 3 could not judge.");
  app.require_subcommand(1);
  std::map<std::string, Run> runs;
  for (const auto& subcommand : subcommands) {
    auto& command = *app.add_subcommand(subcommand.name, subcommand.summary);
    set_usage(command, fmt::format("pinproof {} {}", subcommand.name, subcommand.usage));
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
  const auto refuse_misplaced = [&] {
    for (const auto* command : app.get_subcommands()) refuse_misplaced_arguments(*command);
  };
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text);
    print_to(stdout, text.str());
    return 0;
  } catch (const CLI::ExtrasError&) {
    refuse_misplaced();
    refuse_leftovers(app);
  } catch (const CLI::ParseError& error) {
    refuse_misplaced();
    app.exit(error);
    return exit_usage;
  }
  refuse_misplaced();
  const auto& chosen = *app.get_subcommands().front();
  refuse_empty_values(chosen);
  const int status = runs.at(chosen.get_name())();
  print_to(stdout, "");  // Flushes, so that output which could not be written is an error.
  return status;
}

}  // namespace

int run_program(int argc, char** argv) {
  // Not fmt::print, which throws if standard error is full too.
  const auto complain = [](const std::string& message) { std::fputs((message + "\n").c_str(), stderr); };
  try {
    return parse_and_run(argc, argv);
  } catch (const InputError& error) {
    complain(error.what());
    return exit_usage;
  } catch (const std::exception& error) {
    complain(fmt::format("pinproof could not go on: {}", error.what()));
    return static_cast<int>(reports::Outcome::unjudged);
  }
}

}  // namespace pinproof::cli
