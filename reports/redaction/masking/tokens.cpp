#include "reports/redaction/masking/tokens.hpp"

namespace pinproof::reports {

Token token_at(std::string_view text, std::size_t at) {
  using Kind = Token::Kind;
  at = text.find_first_not_of(white_space, at);
  if (at == std::string_view::npos) return {Kind::end, {}, text.size(), text.size()};
  const char first = text[at];
  if (is_one_of(first, "{[")) return {Kind::open, text.substr(at, 1), at, at + 1};
  if (is_one_of(first, "}]")) return {Kind::close, text.substr(at, 1), at, at + 1};
  if (is_one_of(first, ",:")) return {Kind::separator, text.substr(at, 1), at, at + 1};
  if (is_one_of(first, "\"'")) {
    auto end = at + 1;
    while (end < text.size() && text[end] != first) end += text[end] == '\\' ? 2 : 1;
    return {Kind::string, text.substr(at + 1, end - at - 1), at + 1, std::min(end + 1, text.size())};
  }
  const auto end = std::min(text.find_first_of(" \t\r\n{}[],:\"'", at), text.size());
  return {Kind::word, text.substr(at, end - at), at, end};
}

std::size_t end_of_value(std::string_view text, Token first) {
  int depth = 0;
  for (auto token = first; token.kind != Token::Kind::end; token = token_at(text, token.next)) {
    if (token.kind == Token::Kind::open) ++depth;
    if (token.kind == Token::Kind::close) --depth;
    if (depth <= 0) return token.next;
  }
  return text.size();
}

bool is_number(std::string_view word) {
  if (word.starts_with('-')) word.remove_prefix(1);
  const auto exponent = std::min(word.find_first_of("eE"), word.size());
  const auto mantissa = word.substr(0, exponent);
  return !mantissa.empty() && is_digit(mantissa.front()) && std::ranges::count(mantissa, '.') <= 1 &&
         mantissa.find_first_not_of("0123456789.") == std::string_view::npos &&
         word.find_first_not_of("0123456789+-", exponent + 1) == std::string_view::npos;
}

bool is_bool_or_null(std::string_view word) {
  return equal_ignoring_case(word, "true") || equal_ignoring_case(word, "false") || equal_ignoring_case(word, "null") ||
         word == "None";
}

}  // namespace pinproof::reports
