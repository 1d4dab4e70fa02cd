#include "mockserver/state/keyring.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"
#include "mockserver/state/tokens.hpp"

namespace pinproof::mock {
namespace {

/// Every secret needs a token, so that it is long and unique.
std::string secret_template_of(const Contract& contract) {
  const auto& given = contract.mock.secret;
  if (given.empty()) return "mock_{name}_{token}";
  const bool has_token = given.find("{token}") != std::string::npos || given.find("{jwt}") != std::string::npos;
  return has_token ? given : given + "_{token}";
}

std::string unsigned_jwt(const SharedJson& given_claims, const std::string& token) {
  Json claims = given_claims && given_claims->is_object() ? *given_claims : Json::object();
  claims["jti"] = token;
  return fmt::format("{}.{}.", base64url(R"({"alg":"none","typ":"JWT"})"), base64url(dump_json(claims)));
}

}  // namespace

Keyring::Keyring(const Contract& contract)
    : basic_(contract.auth && contract.auth->kind == Auth::Kind::basic),
      secret_template_(secret_template_of(contract)),
      claims_(contract.mock.secret_claims) {
  for (const auto& key : contract.keys) {
    if (const auto other = find_by_token(tokens_of(key.secret).front())) {
      throw InputError(fmt::format("the API keys '{}' and '{}' have the same secret", other->name, key.name));
    }
    // The user may have supplied this secret, so it stays redacted after a rotation.
    for (const auto& encoding : encodings_of(put(key)->secret)) ++encodings_[encoding];
  }
}

std::shared_ptr<const ApiKey> Keyring::named(std::string_view name) const {
  const auto found = std::ranges::find(keys_, name, &ApiKey::name);
  return found == keys_.end() ? nullptr : *found;
}

std::shared_ptr<const ApiKey> Keyring::find_by_token(std::string_view token) const {
  const auto found = by_token_.find(token);
  return found == by_token_.end() ? nullptr : found->second;
}

std::shared_ptr<const ApiKey> Keyring::put(ApiKey key) {
  if (key.secret.empty()) key.secret = new_secret(key.name);
  auto made = std::make_shared<const ApiKey>(std::move(key));
  if (const auto old = std::ranges::find(keys_, made->name, &ApiKey::name); old == keys_.end()) {
    keys_.push_back(made);
  } else {
    for (const auto& token : tokens_of((*old)->secret)) by_token_.erase(token);
    for (const auto& encoding : encodings_of((*old)->secret)) {
      if (--encodings_[encoding] == 0) encodings_.erase(encoding);
    }
    *old = made;
  }
  for (auto& token : tokens_of(made->secret)) by_token_[std::move(token)] = made;
  for (const auto& encoding : encodings_of(made->secret)) ++encodings_[encoding];
  return made;
}

std::string Keyring::redact(std::string text) const {
  for (const auto& [encoding, references] : encodings_) {
    if (text.find(encoding) != std::string::npos) text = replace_all(text, encoding, redacted_mark);
  }
  return text;
}

bool Keyring::contains_secret(std::string_view text) const {
  return std::ranges::any_of(encodings_, [&](const auto& it) { return text.find(it.first) != std::string_view::npos; });
}

std::string Keyring::new_secret(const std::string& name) {
  const auto token = hex_token(seed_of(name) + secrets_generated_[name]++);
  return fill_placeholders(secret_template_, [&](std::string_view placeholder) -> std::optional<std::string> {
    if (placeholder == "name") return name;
    if (placeholder == "token") return token;
    if (placeholder == "jwt") return unsigned_jwt(claims_, token);
    return std::nullopt;
  });
}

/// Under basic authentication a secret is "user:password", a user alone or a password alone.
std::vector<std::string> Keyring::tokens_of(const std::string& secret) const {
  if (!basic_) return {secret};
  return {base64(secret), base64(secret + ":"), base64(":" + secret)};
}

std::set<std::string> Keyring::encodings_of(const std::string& secret) const {
  // A plus that was not escaped in a query is read as a space.
  const auto spaced = replace_all(secret, "+", " ");
  std::set<std::string> encodings{secret, percent_encode(secret), spaced, percent_encode(spaced)};
  for (auto& token : tokens_of(secret)) encodings.insert(std::move(token));
  return encodings;
}

}  // namespace pinproof::mock
