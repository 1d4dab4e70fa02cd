#pragma once

#include "cli/arguments/command.hpp"

// Each function throws InputError. Messages quote only the names of flags, because any other word may be a secret.
// `leftovers` are the arguments that the parser could not assign to a flag.
namespace pinproof::cli {

/// Detects a value whose flag was forgotten, and a URL in place of a file.
void reject_misplaced_arguments(const Command& command, const Words& leftovers);
[[noreturn]] void reject_leftovers(const Command& command, const Words& leftovers);
void reject_empty_values(const Command& command);

}  // namespace pinproof::cli
