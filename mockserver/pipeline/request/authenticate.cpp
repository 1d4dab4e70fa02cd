#include "mockserver/pipeline/request/authenticate.hpp"

#include <fmt/core.h>

#include "formats/text/text.hpp"

namespace pinproof::mock {
namespace {

std::string auth_scheme(const Auth& auth) {
  if (auth.kind == Auth::Kind::bearer) return "Bearer";
  return auth.kind == Auth::Kind::basic ? "Basic" : "ApiKey";
}

/// An empty string if Authorization has another scheme.
std::optional<std::string> sent_token(const Auth& auth, const HttpRequest& request, const Routing& routing) {
  if (auth.kind == Auth::Kind::query) return find_value(routing.query, auth.name);
  auto value = request.headers.get(auth.name);
  if (!value || auth.kind == Auth::Kind::header) return value;
  const std::string_view text = *value;
  const auto scheme = text.substr(0, text.find(' '));
  return std::string(equal_ignoring_case(scheme, auth_scheme(auth)) ? trim(text.substr(scheme.size())) : "");
}

std::string how_to_send_key(const Auth& auth) {
  if (auth.kind == Auth::Kind::query) return fmt::format("Send an API key in the query parameter {}.", auth.name);
  if (auth.kind == Auth::Kind::header) return fmt::format("Send an API key in the header {}.", auth.name);
  return fmt::format("Send an API key in the header {}, with the scheme {}.", auth.name, auth_scheme(auth));
}

}  // namespace

Caller authenticate(const Call& call, const Routing& routing) {
  const auto& auth = call.contract().auth;
  const auto token = auth ? sent_token(*auth, *call.request, routing) : std::nullopt;
  if (!token) return {};
  return {true, call.state->keys.read()->find_by_token(*token)};
}

std::optional<Problem> check_api_key(const Contract& contract, const Caller& caller, const Endpoint* endpoint) {
  if (!contract.auth || caller.key || (endpoint != nullptr && !endpoint->requires_api_key)) return std::nullopt;
  if (caller.sent_credential) return Problem{ErrorKind::invalid_key, "The API key is unknown."};
  if (endpoint == nullptr) return std::nullopt;
  return Problem{ErrorKind::unauthenticated, how_to_send_key(*contract.auth)};
}

std::string auth_challenge(const Contract& contract) {
  return auth_scheme(contract.auth.value_or(Auth{})) + " realm=\"api\"";
}

}  // namespace pinproof::mock
