#include <algorithm>

#include "formats/text/text.hpp"
#include "reports/redaction/masking/finders.hpp"

namespace pinproof::reports {
namespace {

/// Calls `take` with the text from each occurrence of `sign`. `take` returns the number of bytes to skip.
template <typename Take>
void at_each(std::string_view text, std::string_view sign, Take take) {
  for (auto at = text.find(sign); at != std::string_view::npos; at = text.find(sign, at)) {
    at += std::max(sign.size(), take(text.substr(at)));
  }
}

std::string_view leading_token(std::string_view text) {
  const auto end =
      std::ranges::find_if(text, [](char c) { return !is_letter_or_digit(c) && !is_one_of(c, "-._~+/="); });
  const auto token = text.substr(0, static_cast<std::size_t>(end - text.begin()));
  return token.substr(0, token.find_last_not_of('.') + 1);
}

void find_url_passwords(std::string_view text, Masks& masks) {
  at_each(text, "://", [&](std::string_view rest) -> std::size_t {
    const auto authority = rest.substr(3, rest.find_first_of(" \t\r\n/?\"<>\\", 3) - 3);
    const auto sign = authority.rfind('@');
    if (sign == std::string_view::npos) return 0;
    const auto colon = std::min(authority.find(':'), sign);
    // An API key may be given as the user name.
    if (looks_generated(authority.substr(0, colon))) add_mask(text, authority.substr(0, colon), masks);
    if (colon < sign) add_mask(text, authority.substr(colon + 1, sign - colon - 1), masks);
    return 0;
  });
}

void find_bearer_tokens(std::string_view text, Masks& masks) {
  constexpr std::string_view scheme = "Bearer ";
  constexpr std::size_t shortest_token = 8;
  at_each(text, scheme, [&](std::string_view rest) {
    const auto token = leading_token(rest.substr(scheme.size()));
    if (token.size() >= shortest_token && std::ranges::any_of(token, is_digit)) add_mask(text, token, masks);
    return scheme.size() + token.size();
  });
}

void find_jwts(std::string_view text, Masks& masks) {
  // The header and the claims of a JWT are both JSON in base64.
  at_each(text, "eyJ", [&](std::string_view rest) {
    const auto token = leading_token(rest);
    if (token.find(".eyJ") != std::string_view::npos) add_mask(text, token, masks);
    return token.size();
  });
}

void find_private_keys(std::string_view text, Masks& masks) {
  constexpr std::string_view label = "PRIVATE KEY-----";
  at_each(text, "-----BEGIN ", [&](std::string_view rest) -> std::size_t {
    constexpr std::size_t longest_label = 50;
    const auto found = rest.substr(0, longest_label).find(label);
    if (found == std::string_view::npos) return 0;
    const auto key = rest.substr(found + label.size());
    const auto length = std::min(key.find("-----END"), key.size());
    add_mask(text, key.substr(0, length), masks);
    return found + label.size() + length;
  });
}

}  // namespace

void find_by_pattern(std::string_view text, Masks& masks) {
  for (auto* find : {find_url_passwords, find_bearer_tokens, find_jwts, find_private_keys}) find(text, masks);
}

}  // namespace pinproof::reports
