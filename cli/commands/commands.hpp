#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace pinproof::cli {

/// Does a subcommand's work once its arguments are parsed, and gives the exit status.
using Run = std::function<int()>;

/// The words after `--`, if that was given.
using TrailingCommand = std::optional<std::vector<std::string>>;

/// The exit status for wrong usage or a bad file. reports::Outcome has the others.
constexpr int exit_usage = 2;

// Each declares its subcommand's arguments, and is defined in the file of that name. program.cpp has their table.
Run declare_init(CLI::App& command);
Run declare_check(CLI::App& command);
Run declare_changelog(CLI::App& command);
Run declare_lint(CLI::App& command);
Run declare_list(CLI::App& command);
Run declare_mock(CLI::App& command, const TrailingCommand& trailing);
Run declare_diff(CLI::App& command);
Run declare_report(CLI::App& command);
Run declare_snapshot(CLI::App& command);
Run declare_completion(CLI::App& command, const TrailingCommand& trailing);

std::vector<std::string> list_topic_names();

/// Parses the arguments, runs the subcommand, and turns what it throws into a message and an exit status.
int run_program(int argc, char** argv);

}  // namespace pinproof::cli
