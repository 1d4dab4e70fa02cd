#include "mockserver/state/secrets.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"

namespace pinproof::mock {
namespace {

constexpr std::array credential_headers{"authorization", "proxy-authorization", "cookie", "x-api-key"};
constexpr std::array credential_parameters{"access_token",  "api_key",  "api-key", "apikey",
                                           "client_secret", "password", "token"};

bool names_credential(const Contract& contract, std::string_view name, std::span<const char* const> usual) {
  const auto is_named = [&](std::string_view it) { return equal_ignoring_case(it, name); };
  return (contract.auth && is_named(contract.auth->name)) || std::ranges::any_of(usual, is_named);
}

}  // namespace

std::string secret_free_target(const Call& call, const Routing& routing) {
  const auto keys = call.state->keys.read();
  const auto& target = call.request->target;
  const auto is_secret = [&](const Field& parameter) {
    return names_credential(call.contract(), parameter.name, credential_parameters) || keys->shows_in(parameter.value);
  };
  if (!keys->shows_in(percent_decode(target)) && std::ranges::none_of(routing.query, is_secret)) {
    return encode_target(target);
  }

  auto query = routing.query;
  for (auto& parameter : query) {
    if (is_secret(parameter)) parameter.value = redacted_mark;
    parameter.name = keys->redact(parameter.name);
  }
  return percent_encode(keys->redact(percent_decode(path_of(target))), "/:@") + (query.empty() ? "" : "?") +
         format_query(query);
}

Headers secret_free_headers(const Call& call, Headers headers) {
  for (auto& [name, value] : headers.lines) {
    const bool is_credential = names_credential(call.contract(), name, credential_headers);
    value = is_credential ? std::string(redacted_mark) : secret_free_text(call, std::move(value));
  }
  return headers;
}

std::string secret_free_text(const Call& call, std::string text) {
  return call.state->keys.read()->redact(std::move(text));
}

}  // namespace pinproof::mock
