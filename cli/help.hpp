#pragma once

#include <string>
#include <string_view>

namespace CLI {
class App;
}

namespace pinproof::cli {

/// What `--help` prints for the program or a subcommand, in lines of at most 100 columns but for the examples.
std::string help_text(const CLI::App& command, std::string_view usage);

}  // namespace pinproof::cli
