#include "cli/api_keys.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "cli/io.hpp"
#include "contract/contract.hpp"
#include "formats/text/collect.hpp"
#include "formats/text/error.hpp"
#include "formats/text/text.hpp"

namespace pinproof::cli {
namespace {

/// A secret that was read from a file may include the file's byte-order mark and line ending.
std::string_view trim_secret(std::string_view text) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  skip_prefix(text, byte_order_mark);
  return trim(text);
}

/// A line break would end the header that carries the secret, and start a new header.
std::string checked_secret(std::string_view secret, std::string_view origin) {
  if (std::ranges::any_of(secret, is_control_character)) {
    throw InputError(fmt::format("{} has a line break or another control character within the secret", origin));
  }
  return std::string(secret);
}

/// The message omits the name: if the user gave only a secret that ends in `=`, the "name" is that secret.
void require_known_key(const Contract& contract, const std::string& name) {
  const auto names = names_of(contract.keys);
  if (std::ranges::count(names, name) > 0) return;
  if (names.empty()) throw InputError(fmt::format("--key was given, but {} has no API keys", contract.name));
  throw InputError(fmt::format("--key: {} has no API key with that name: {}", contract.name, suggest(name, names)));
}

std::map<std::string, std::string> read_key_flags(const Contract& contract, const Words& flags) {
  std::map<std::string, std::string> secrets;
  for (const std::string_view flag : flags) {
    const auto sign = flag.find('=');
    if (sign == std::string_view::npos) throw InputError("--key takes NAME=SECRET, as in --key default=SECRET");
    const std::string name(trim(flag.substr(0, sign)));
    require_known_key(contract, name);
    const auto secret = trim_secret(flag.substr(sign + 1));
    if (secret.empty()) throw InputError(fmt::format("--key {} has an empty secret", name));
    secrets[name] = checked_secret(secret, "--key " + name);
  }
  return secrets;
}

}  // namespace

std::vector<mock::Credential> read_api_keys(const Contract& contract, const Words& flags, KeySources sources) {
  auto from_flags = read_key_flags(contract, flags);
  std::vector<mock::Credential> keys;
  for (const auto& key : contract.keys) {
    auto secret = from_flags[key.name];
    if (secret.empty() && sources == KeySources::flags_and_environment) {
      const auto variable = api_key_variable(key.name);
      secret = checked_secret(trim_secret(environment_value(variable)), variable);
    }
    if (!secret.empty()) keys.push_back({key.name, secret});
  }
  return keys;
}

}  // namespace pinproof::cli
