#include <cstdio>
#include <map>
#include <string>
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
};

const std::vector<Subcommand> subcommands{
    {"report", "Merge JSON reports, and write them in any format", declare_report},
};

void refuse_unknown_subcommand(const std::string& word) {
  std::vector<std::string> names;
  for (const auto& subcommand : subcommands) {
    if (subcommand.name == word) return;
    names.push_back(subcommand.name);
  }
  throw InputError(fmt::format("unknown command '{}': {}", word, suggest(word, names)));
}

int parse_and_run(int argc, char** argv) {
  CLI::App app("Proves that an HTTP API keeps its versioning promises.", "pinproof");
  app.set_version_flag("--version", "pinproof " PINPROOF_VERSION);
  app.footer("Exit status: 0 conforms, 1 violations, 2 wrong usage or a bad file, 3 could not judge.");
  app.require_subcommand(1);
  std::map<std::string, Run> runs;
  for (const auto& subcommand : subcommands) {
    runs[subcommand.name] = subcommand.declare(*app.add_subcommand(subcommand.name, subcommand.summary));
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
