#pragma once

namespace CLI {
class App;
}

// Messages for arguments that do not fit. They quote only the names of flags, since any other word may be a secret.
namespace pinproof::cli {

/// Throws InputError if an argument is plainly the value of a flag that was left out, or a URL in place of a file.
void refuse_misplaced_arguments(const CLI::App& command);

/// For a program that has arguments left over after parsing.
[[noreturn]] void refuse_leftovers(const CLI::App& program);

/// An empty value is most often a variable that is not set, and must not pass for leaving the flag out.
void refuse_empty_values(const CLI::App& command);

}  // namespace pinproof::cli
