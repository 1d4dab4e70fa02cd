#include "mockserver/control/access.hpp"

#include <algorithm>

#include "formats/text/text.hpp"
#include "mockserver/control/command.hpp"

namespace pinproof::mock::control {
namespace {

bool names_loopback(std::string_view host) {
  const auto port = host.rfind(':');
  if (port != std::string_view::npos && parse_digits(host.substr(port + 1))) host = host.substr(0, port);
  if (equal_ignoring_case(host, "localhost") || host == "[::1]") return true;
  const auto numbers = split(host, '.');
  return numbers.size() == 4 && numbers[0] == "127" &&
         std::ranges::all_of(numbers, [](std::string_view it) { return parse_digits(it).has_value(); });
}

/// Browsers add these headers themselves, and a web page cannot remove them.
bool comes_from_a_page(const Headers& headers) {
  return headers.has("Origin") || headers.get("Sec-Fetch-Site").value_or("none") != "none";
}

/// Compares in constant time.
bool same_secret(std::string_view sent, std::string_view wanted) {
  std::size_t differences = sent.size() ^ wanted.size();
  for (std::size_t i = 0; i < sent.size(); ++i) differences |= sent[i] != wanted[i % wanted.size()] ? 1U : 0U;
  return differences == 0;
}

bool carries_token(const Headers& headers, std::string_view token) {
  constexpr std::string_view scheme = "Bearer ";
  const auto value = headers.get("Authorization").value_or("");
  return equal_ignoring_case(value.substr(0, scheme.size()), scheme) && same_secret(value.substr(scheme.size()), token);
}

}  // namespace

void demand_access(const HttpRequest& request, std::string_view token) {
  if (comes_from_a_page(request.headers)) throw Failure(403, "a web page may not use the control API");
  if (!token.empty()) {
    if (!carries_token(request.headers, token)) throw Failure(401, "send the control token as a bearer token");
    return;
  }
  // Stops DNS rebinding: a web page whose host name resolves to this machine still sends that name.
  if (!names_loopback(request.headers.get("Host").value_or("localhost"))) {
    throw Failure(403, "without a control token, the control API answers only to a loopback Host");
  }
}

}  // namespace pinproof::mock::control
