#pragma once

#include <span>
#include <string>
#include <string_view>

#include "contract/contract.hpp"

namespace pinproof {

/// Reads a built-in suite by its name, or else a file by its path. Throws InputError.
Contract load_contract(const std::string& suite_or_path);
/// Reads a contract's text. Paths in it are relative to `name`. Throws InputError.
Contract parse_contract(std::string name, std::string text);

/// Adds the paths that a flag names, read as `routes` reads them, unless the contract has them. Throws InputError.
void add_get_endpoints(Contract& contract, std::span<const std::string> targets, std::string_view flag);
/// The version that a flag names: one that the contract knows, an alias, `floor` or `current`. Throws InputError.
Version version_named(const std::string& text, std::string_view flag, const Versions& versions, Date today);

}  // namespace pinproof
