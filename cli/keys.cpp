#include "cli/keys.hpp"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <map>

#include <fmt/core.h>

#include "contract/contract.hpp"
#include "formats/error.hpp"
#include "formats/text.hpp"

namespace pinproof::cli {
namespace {

using SecretsByName = std::map<std::string, std::string>;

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
    const auto secret = trim(flag.substr(sign + 1));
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

std::string key_variable(std::string_view key_name) {
  auto suffix = to_upper(key_name);
  std::ranges::replace_if(suffix, [](unsigned char byte) { return std::isalnum(byte) == 0; }, '_');
  return "PINPROOF_KEY_" + suffix;
}

std::vector<GivenKey> keys_from_flags(const Contract& contract, std::span<const std::string> flags) {
  return in_contract_order(contract, read_key_flags(contract, flags));
}

std::vector<GivenKey> keys_from_flags_and_environment(const Contract& contract, std::span<const std::string> flags) {
  auto secrets = read_key_flags(contract, flags);
  for (const auto& key : contract.keys) {
    const auto variable = key_variable(key.name);
    const char* value = std::getenv(variable.c_str());
    if (secrets.contains(key.name) || value == nullptr || trim(value).empty()) continue;
    secrets[key.name] = usable_secret(trim(value), variable);
  }
  return in_contract_order(contract, secrets);
}

}  // namespace pinproof::cli
