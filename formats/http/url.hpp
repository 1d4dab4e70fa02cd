#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/http/http.hpp"

namespace pinproof {

/// Escapes everything except letters, digits, `-._~` and the characters in `keep`.
std::string percent_encode(std::string_view text, std::string_view keep = {});
/// A `%` that starts no escape stays as it is.
std::string percent_decode(std::string_view text);
/// Escapes only the characters that a path and query cannot contain. Existing escapes stay as they are.
std::string encode_target(std::string_view target);

/// The parts before and after the first `?`, without any fragment.
std::string_view path_of(std::string_view target);
std::string_view query_of(std::string_view target);
/// Decoded, in order, with repeats kept. `+` is a space.
std::vector<Field> parse_query(std::string_view query);
std::string format_query(const std::vector<Field>& parameters);
/// Appends one parameter to a target or URL.
std::string with_query(std::string_view target, std::string_view name, std::string_view value);
/// Removes every parameter of that name.
std::string without_query(std::string_view target, std::string_view name);

/// Whether a reference starts with a scheme, such as `https:` or `urn:`.
bool has_scheme(std::string_view reference);
/// The part before the `#`, and the percent-decoded part after it.
std::pair<std::string, std::string> split_fragment(std::string_view reference);

/// "example.com" for the origin "https://example.com:8443". An IPv6 address loses its brackets.
std::string_view host_of(std::string_view origin);
/// Whether `text` may be the value of a Host header: RFC 3986's host, which may be empty, and perhaps a port.
bool is_host_and_port(std::string_view text);

/// An absolute http or https URL.
struct Url {
  std::string origin;    ///< "https://example.com:8443": in lower case, without a default port or user information.
  std::string userinfo;  ///< The part before `@`.
  std::string target;    ///< The path, which is at least "/", and the query.

  static std::optional<Url> parse(std::string_view text);
  /// Without the user information.
  std::string text() const { return origin + target; }
  /// Resolves a reference as RFC 3986 does. Nothing if the result is not an http or https URL.
  std::optional<Url> resolve(std::string_view reference) const;
};

std::string base64(std::string_view bytes);
/// The URL-safe alphabet, without padding.
std::string base64url(std::string_view bytes);

}  // namespace pinproof
