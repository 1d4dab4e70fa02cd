#include "formats/http/url.hpp"

#include <algorithm>
#include <cstdint>

#include <arpa/inet.h>
#include <fmt/format.h>

#include "formats/text/text.hpp"

namespace pinproof {
namespace {

constexpr std::string_view base64_alphanumerics = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

bool is_unreserved(char c) { return is_letter_or_digit(c) || c == '-' || c == '.' || c == '_' || c == '~'; }

void append_encoded(std::string& text, char c, std::string_view keep) {
  if (is_unreserved(c) || is_one_of(c, keep)) {
    text += c;
  } else {
    text += fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
}

std::optional<char32_t> escaped_byte(std::string_view text) { return parse_hex_escape(text, "%", 2); }

std::string_view without_fragment(std::string_view text) { return text.substr(0, text.find('#')); }

bool is_host_name(std::string_view host) {
  if (host.size() > 2 && host.front() == '[' && host.back() == ']') {
    return host.find_first_not_of("0123456789abcdef:.", 1) == host.size() - 1;
  }
  return !host.empty() && std::ranges::all_of(host, [](char c) { return is_unreserved(c) || (c & 0x80) != 0; });
}

std::optional<std::string> origin_from(const std::string& scheme, std::string_view authority) {
  constexpr std::int64_t highest_port = 65535;
  const std::int64_t usual_port = scheme == "https" ? 443 : 80;
  const auto colon = authority.ends_with(']') ? authority.size() : std::min(authority.rfind(':'), authority.size());
  const auto host = to_lower(authority.substr(0, colon));
  const auto port = colon + 1 < authority.size() ? parse_digits(authority.substr(colon + 1)) : usual_port;
  if (!is_host_name(host) || !port || *port > highest_port) return std::nullopt;
  return *port == usual_port ? fmt::format("{}://{}", scheme, host) : fmt::format("{}://{}:{}", scheme, host, *port);
}

std::string without_dot_segments(std::string_view target) {
  const auto path = path_of(target);
  const auto segments = split(path.substr(1), '/');
  std::vector<std::string> kept;
  for (const auto& segment : segments) {
    if (segment == ".." && !kept.empty()) kept.pop_back();
    if (segment != "." && segment != "..") {
      kept.emplace_back(segment);
    } else if (&segment == &segments.back()) {
      kept.emplace_back();
    }
  }
  return fmt::format("/{}{}", join(kept, "/"), target.substr(path.size()));
}

std::string base64_with(std::string_view bytes, std::string_view last_two) {
  const auto alphabet = std::string(base64_alphanumerics).append(last_two);
  std::string result;
  std::uint32_t bits = 0;
  unsigned count = 0;
  for (const char byte : bytes) {
    bits = (bits << 8U) | static_cast<unsigned char>(byte);
    for (count += 8; count >= 6; count -= 6) result += alphabet[(bits >> (count - 6)) & 63U];
  }
  if (count > 0) result += alphabet[(bits << (6 - count)) & 63U];
  return result;
}

}  // namespace

std::string percent_encode(std::string_view text, std::string_view keep) {
  std::string result;
  for (const char c : text) append_encoded(result, c, keep);
  return result;
}

std::string percent_decode(std::string_view text) {
  std::string result;
  for (auto at = text.find('%'); at != std::string_view::npos; at = text.find('%')) {
    const auto byte = escaped_byte(text.substr(at));
    result.append(text.substr(0, at)).push_back(static_cast<char>(byte.value_or('%')));
    text.remove_prefix(at + (byte ? 3 : 1));
  }
  result.append(text);
  return result;
}

std::string encode_target(std::string_view target) {
  const auto plain = std::ranges::find_if_not(target, [](char c) { return is_unreserved(c) || c == '/'; });
  std::string result(target.begin(), plain);
  for (target.remove_prefix(result.size()); !target.empty(); target.remove_prefix(1)) {
    append_encoded(result, target[0], escaped_byte(target) ? "%" : "!$&'()*+,;=:@/?[]");
  }
  return result;
}

std::string_view path_of(std::string_view target) { return without_fragment(target.substr(0, target.find('?'))); }

std::string_view query_of(std::string_view target) {
  target = without_fragment(target);
  const auto mark = target.find('?');
  return mark == std::string_view::npos ? std::string_view() : target.substr(mark + 1);
}

std::vector<Field> parse_query(std::string_view query) {
  const auto decode = [](std::string_view text) { return percent_decode(replace_all(text, "+", " ")); };
  std::vector<Field> parameters;
  for (const auto piece : split(query, '&')) {
    if (piece.empty()) continue;
    const auto equals = piece.find('=');
    parameters.push_back(
        {decode(piece.substr(0, equals)), equals == std::string_view::npos ? "" : decode(piece.substr(equals + 1))});
  }
  return parameters;
}

std::string format_query(const std::vector<Field>& parameters) {
  std::string query;
  for (const auto& [name, value] : parameters) {
    query += fmt::format("{}{}={}", query.empty() ? "" : "&", percent_encode(name), percent_encode(value));
  }
  return query;
}

std::string with_query(std::string_view target, std::string_view name, std::string_view value) {
  const auto query = query_of(target);
  const auto* separator = query.empty() || query.ends_with('&') ? "" : "&";
  return fmt::format("{}?{}{}{}", path_of(target), query, separator,
                     format_query({{std::string(name), std::string(value)}}));
}

std::string without_query(std::string_view target, std::string_view name) {
  auto query = parse_query(query_of(target));
  std::erase_if(query, [&](const Field& parameter) { return parameter.name == name; });
  return std::string(path_of(target)) + (query.empty() ? "" : "?" + format_query(query));
}

bool has_scheme(std::string_view reference) {
  const auto end = reference.find_first_of(":/?#");
  return end != std::string_view::npos && end > 0 && reference[end] == ':';
}

std::pair<std::string, std::string> split_fragment(std::string_view reference) {
  const auto address = without_fragment(reference);
  return {std::string(address), percent_decode(reference.substr(std::min(address.size() + 1, reference.size())))};
}

std::string_view host_of(std::string_view origin) {
  const auto authority = origin.substr(origin.rfind('/') + 1);
  return authority.starts_with('[') ? authority.substr(1, authority.find(']') - 1)
                                    : authority.substr(0, authority.find(':'));
}

bool is_host_and_port(std::string_view text) {
  if (const auto colon = text.find_last_not_of("0123456789"); colon != std::string_view::npos && text[colon] == ':') {
    text = text.substr(0, colon);
  }
  if (text.starts_with('[') && text.ends_with(']')) {
    in6_addr address{};
    return inet_pton(AF_INET6, std::string(text.substr(1, text.size() - 2)).c_str(), &address) == 1;
  }

  for (; !text.empty(); text.remove_prefix(1)) {
    if (!is_unreserved(text[0]) && !is_one_of(text[0], "!$&'()*+,;=") && !escaped_byte(text)) return false;
  }
  return true;
}

std::optional<Url> Url::parse(std::string_view text) {
  const auto scheme_end = text.find("://");
  const auto scheme = to_lower(text.substr(0, scheme_end));
  if (scheme_end == std::string_view::npos || (scheme != "http" && scheme != "https")) return std::nullopt;
  const auto rest = without_fragment(text.substr(scheme_end + 3));
  const auto authority = rest.substr(0, rest.find_first_of("/?"));
  const auto target = rest.substr(authority.size());
  const auto at = authority.rfind('@');
  const bool has_user = at != std::string_view::npos;
  auto origin = origin_from(scheme, has_user ? authority.substr(at + 1) : authority);
  if (!origin) return std::nullopt;
  return Url{.origin = std::move(*origin),
             .userinfo = std::string(authority.substr(0, has_user ? at : 0)),
             .target = fmt::format("{}{}", target.starts_with('/') ? "" : "/", target)};
}

std::optional<Url> Url::resolve(std::string_view reference) const {
  reference = without_fragment(reference);
  std::optional<Url> url = *this;
  const auto path = path_of(target);
  if (has_scheme(reference)) {
    url = parse(reference);
  } else if (reference.starts_with("//")) {
    url = parse(origin.substr(0, origin.find('/')).append(reference));
  } else if (reference.starts_with('/')) {
    url->target = reference;
  } else if (reference.starts_with('?')) {
    url->target = std::string(path).append(reference);
  } else if (!reference.empty()) {
    url->target = std::string(path.substr(0, path.rfind('/') + 1)).append(reference);
  }
  if (url && url->target.starts_with('/')) url->target = without_dot_segments(url->target);
  return url;
}

std::string base64(std::string_view bytes) {
  return base64_with(bytes, "+/").append((3 - (bytes.size() % 3)) % 3, '=');
}

std::string base64url(std::string_view bytes) { return base64_with(bytes, "-_"); }

}  // namespace pinproof
