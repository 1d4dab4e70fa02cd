#pragma once

#include "cli/arguments/command.hpp"

namespace pinproof::cli {

/// Stores each value at its flag's destination, and returns the chosen subcommand. Returns null after printing the
/// help or the version. Throws InputError for wrong usage.
const Command* parse_arguments(Command& program, Words arguments);

}  // namespace pinproof::cli
