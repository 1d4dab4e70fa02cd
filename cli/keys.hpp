#pragma once

#include <span>
#include <string>
#include <vector>

namespace pinproof {
struct Contract;
}

namespace pinproof::cli {

/// A secret that the user gave for one of the contract's keys.
struct GivenKey {
  std::string name;
  std::string secret;
};

/// From the values of `--key NAME=SECRET`, in the contract's order. Of two for one key, the last wins.
/// Throws InputError, which never quotes the flag's value.
std::vector<GivenKey> keys_from_flags(const Contract& contract, std::span<const std::string> flags);

/// The same, and from its variable each key that no flag gives. An empty variable gives nothing.
std::vector<GivenKey> keys_from_flags_and_environment(const Contract& contract, std::span<const std::string> flags);

}  // namespace pinproof::cli
