#pragma once

#include "cli/arguments/command.hpp"
#include "mockserver/service.hpp"

namespace pinproof::cli {

enum class KeySources { flags, flags_and_environment };

/// Reads the values of `--key NAME=SECRET`, then PINPROOF_KEY_<NAME> unless it is empty. The last flag for an API key
/// wins, and the result is in the contract's order. Throws InputError, whose message never contains a flag's value.
std::vector<mock::Credential> read_api_keys(const Contract& contract, const Words& flags, KeySources sources);

}  // namespace pinproof::cli
