#pragma once

#include <span>
#include <string>
#include <string_view>

#include "contract/contract.hpp"

namespace pinproof {

/// Loads a built-in suite by name, or else a file by path. Throws InputError.
Contract load_contract(const std::string& suite_or_path);
/// Parses a contract's text. File paths in the text are relative to `name`. Throws InputError.
Contract parse_contract(std::string name, std::string text);

/// Adds a GET endpoint for each path given with a flag, unless the contract has that endpoint. Throws InputError.
void add_get_endpoints(Contract& contract, std::span<const std::string> targets, std::string_view flag);
/// Parses a flag's value: a version of the contract, an alias, `floor` or `current`. Throws InputError.
Version parse_version_flag(const std::string& text, std::string_view flag, const Versions& versions, Date today);

}  // namespace pinproof
