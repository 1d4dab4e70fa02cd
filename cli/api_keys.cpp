#include "cli/api_keys.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "cli/io.hpp"
#include "contract/contract.hpp"
#include "formats/text/collect.hpp"
#include "formats/text/environment.hpp"
#include "formats/text/error.hpp"
#include "formats/text/text.hpp"

namespace pinproof::cli {
namespace {

/// A line break would end the header that carries the secret, and start a new header.
std::string checked_secret(const Contract& contract, std::string_view secret, std::string_view origin) {
  if (std::ranges::any_of(secret, is_control_character)) {
    throw InputError(fmt::format("{} has a line break or another control character within the secret", origin));
  }
  if (const auto problem =
          contract.auth && !secret.empty() ? contract.auth->first().problem_with(secret) : std::nullopt) {
    throw InputError(fmt::format("{}: the secret {}", origin, *problem));
  }
  return std::string(secret);
}

/// The message omits the name: if the user gave only a secret that ends in `=`, the "name" is that secret.
void require_known_key(const Contract& contract, const std::string& name, std::string_view flag) {
  const auto names = names_of(contract.keys);
  if (std::ranges::count(names, name) > 0) return;
  if (names.empty()) throw InputError(fmt::format("{} was given, but {} has no API keys", flag, contract.name));
  throw InputError(fmt::format("{}: {} has no API key with that name: {}", flag, contract.name, suggest(name, names)));
}

}  // namespace

std::string_view trim_secret(std::string_view text) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  skip_prefix(text, byte_order_mark);
  return trim(text);
}

std::map<std::string, std::string> read_key_flags(const Contract& contract, const Words& values, std::string_view flag,
                                                  std::string_view what) {
  std::map<std::string, std::string> by_name;
  for (const std::string_view value : values) {
    const auto sign = value.find('=');
    if (sign == std::string_view::npos) {
      throw InputError(fmt::format("{0} takes NAME={1}, as in {0} default={1}", flag, what));
    }
    const std::string name(trim(value.substr(0, sign)));
    require_known_key(contract, name, flag);
    by_name[name] = trim_secret(value.substr(sign + 1));
    if (by_name[name].empty()) throw InputError(fmt::format("{} {} has an empty {}", flag, name, to_lower(what)));
  }
  return by_name;
}

std::vector<mock::Credential> read_api_keys(const Contract& contract, const Words& flags, KeySources sources) {
  auto from_flags = read_key_flags(contract, flags, "--key", "SECRET");
  std::vector<mock::Credential> keys;
  for (const auto& key : contract.keys) {
    auto secret = checked_secret(contract, from_flags[key.name], "--key " + key.name);
    if (secret.empty() && sources == KeySources::flags_and_environment) {
      const auto variable = api_key_variable(key.name);
      secret = checked_secret(contract, trim_secret(environment_variable(variable).value_or("")), variable);
    }
    if (!secret.empty()) keys.push_back({key.name, secret});
  }
  return keys;
}

}  // namespace pinproof::cli
