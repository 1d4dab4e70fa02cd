#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/text/time.hpp"

namespace CLI {
class App;
class Option;
}  // namespace CLI

// Arguments that several subcommands have. Parsing one throws InputError for a value that cannot be used.
namespace pinproof::cli {

void add_contract_argument(CLI::App& command, std::string& contract);
CLI::Option* add_now_flag(CLI::App& command, std::optional<Instant>& now, const std::string& help);
/// `--route PATH...`. A path may have GET before it, as in a contract.
CLI::Option* add_endpoint_flag(CLI::App& command, std::vector<std::string>& targets, const std::string& help);
/// A flag that takes one value each time it is given, so that it cannot swallow the contract's name.
CLI::Option* add_repeated_flag(CLI::App& command, const std::string& name, std::vector<std::string>& values,
                               const std::string& value_name, const std::string& help);

/// Holds a flag's value to being a number in this range.
CLI::Option* within(double least, double most, CLI::Option* flag);

}  // namespace pinproof::cli
