#pragma once

#include "cli/arguments/command.hpp"

namespace pinproof::cli {

/// The output of `--help`. The flags' lines are wrapped at 100 columns.
std::string help_text(const Command& command);

}  // namespace pinproof::cli
