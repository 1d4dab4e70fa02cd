#include "mockserver/pipeline/problem.hpp"

#include <algorithm>
#include <array>

namespace pinproof::mock {
namespace {

struct DefaultError {
  ErrorKind kind;
  int status;
  const char* message;
};

// Among kinds with the same status, the most general comes first.
constexpr std::array<DefaultError, 16> default_errors{{
    {ErrorKind::invalid_request, 400, "The request is not valid."},
    {ErrorKind::unauthenticated, 401, "An API key is required."},
    {ErrorKind::invalid_key, 401, "The API key is not valid."},
    {ErrorKind::forbidden, 403, "The API key may not do this."},
    {ErrorKind::not_found, 404, "Not found."},
    {ErrorKind::method_not_allowed, 405, "The method is not allowed here."},
    {ErrorKind::conflict, 409, "The request conflicts with the current state."},
    {ErrorKind::gone, 410, "This has been removed."},
    {ErrorKind::too_large, 413, "The request is too large."},
    {ErrorKind::rate_limited, 429, "Too many requests."},
    {ErrorKind::internal, 500, "Something went wrong on the server."},
    {ErrorKind::unavailable, 503, "The service is unavailable."},
    {ErrorKind::missing, 400, "An API version is required."},
    {ErrorKind::malformed, 400, "The API version cannot be read."},
    {ErrorKind::unsupported, 400, "The API version is not supported."},
    {ErrorKind::retired, 410, "The API version is no longer supported."},
}};

const DefaultError& default_error(ErrorKind kind) {
  return *std::ranges::find(default_errors, kind, &DefaultError::kind);
}

}  // namespace

ErrorKind kind_for_status(int status) {
  if (status == 414 || status == 431) return ErrorKind::too_large;
  const auto* found = std::ranges::find(default_errors, status, &DefaultError::status);
  if (found != default_errors.end()) return found->kind;
  return status < 500 ? ErrorKind::invalid_request : ErrorKind::internal;
}

int default_status(ErrorKind kind) { return default_error(kind).status; }

std::string default_message(ErrorKind kind) { return default_error(kind).message; }

}  // namespace pinproof::mock
