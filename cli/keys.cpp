#include "cli/keys.hpp"

#include <algorithm>
#include <cctype>
#include <map>

#include <fmt/core.h>

#include "cli/io.hpp"
#include "contract/contract.hpp"
#include "formats/text/error.hpp"
#include "formats/text/text.hpp"

namespace pinproof::cli {
namespace {

using SecretsByName = std::map<std::string, std::string>;

/// A secret that was read from a file may bring that file's byte-order mark and its line ending along.
std::string_view bare_secret(std::string_view text) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  return trim(text.substr(text.starts_with(byte_order_mark) ? byte_order_mark.size() : 0));
}

/// A line break would end the header that carries the secret, and start another.
std::string usable_secret(std::string_view secret, std::string_view origin) {
  if (std::ranges::any_of(secret, [](unsigned char byte) { return std::iscntrl(byte) != 0; })) {
    throw InputError(fmt::format("{} has a line break or another control character within the secret", origin));
  }
  return std::string(secret);
}

/// The name is not quoted either: of a bare secret that ends in `=`, it is all but that sign.
void require_known_key(const Contract& contract, const std::string& name) {
  std::vector<std::string> names;
  for (const auto& key : contract.keys) {
    if (key.name == name) return;
    names.push_back(key.name);
  }
  if (names.empty()) throw InputError(fmt::format("--key was given, but {} has no keys", contract.name));
  throw InputError(fmt::format("--key names no key of {}: {}", contract.name, suggest(name, names)));
}

SecretsByName read_key_flags(const Contract& contract, std::span<const std::string> flags) {
  SecretsByName secrets;
  for (const std::string_view flag : flags) {
    const auto sign = flag.find('=');
    if (sign == std::string_view::npos) throw InputError("--key takes NAME=SECRET, as in --key default=SECRET");
    const std::string name(trim(flag.substr(0, sign)));
    require_known_key(contract, name);
    const auto secret = bare_secret(flag.substr(sign + 1));
    if (secret.empty()) throw InputError(fmt::format("--key {} has an empty secret", name));
    secrets[name] = usable_secret(secret, "--key " + name);
  }
  return secrets;
}

std::vector<GivenKey> in_contract_order(const Contract& contract, const SecretsByName& secrets) {
  std::vector<GivenKey> keys;
  for (const auto& key : contract.keys) {
    if (const auto found = secrets.find(key.name); found != secrets.end()) keys.push_back({key.name, found->second});
  }
  return keys;
}

}  // namespace

std::vector<GivenKey> keys_from_flags(const Contract& contract, std::span<const std::string> flags) {
  return in_contract_order(contract, read_key_flags(contract, flags));
}

std::vector<GivenKey> keys_from_flags_and_environment(const Contract& contract, std::span<const std::string> flags) {
  auto secrets = read_key_flags(contract, flags);
  for (const auto& key : contract.keys) {
    const auto variable = key_variable(key.name);
    const auto secret = bare_secret(environment_value(variable));
    if (!secrets.contains(key.name) && !secret.empty()) secrets[key.name] = usable_secret(secret, variable);
  }
  return in_contract_order(contract, secrets);
}

}  // namespace pinproof::cli
