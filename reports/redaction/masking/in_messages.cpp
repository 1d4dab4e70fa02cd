#include <algorithm>
#include <array>
#include <optional>

#include "formats/text/text.hpp"
#include "reports/redaction/masking/finders.hpp"
#include "reports/redaction/masking/names.hpp"

namespace pinproof::reports {
namespace {

bool ends_with_verb(std::string_view text) { return text.ends_with(" is ") || text.ends_with(" contains "); }

bool precedes_value(std::string_view text) {
  constexpr std::array<std::string_view, 3> leads{" not ", " or ", " one of "};
  return ends_with_verb(text) || std::ranges::any_of(leads, [&](auto lead) { return text.ends_with(lead); });
}

/// The JSON value at the start of the text. Empty if it starts with an ordinary word.
std::string_view leading_value(std::string_view text) {
  if (is_one_of(text.front(), "{[")) return text.substr(0, end_of_value(text, token_at(text, 0)));
  if (text.front() == '"') {
    // A captured value is put into a message with its quotes unescaped.
    auto end = token_at(text, 0).next;
    while (end < text.size() && !is_one_of(text[end], " ,;")) end = std::min(text.find('"', end), text.size() - 1) + 1;
    return text.substr(0, end);
  }
  const auto word = text.substr(0, text.find_first_of(" ,;"));
  return is_number(word) || word == "true" || word == "false" ? word : "";
}

bool is_credential_at(std::string_view pointer, std::string_view value) {
  const auto names = split(pointer, '/');
  if (value.starts_with('"')) value = token_at(value, 0).text;
  if (value.empty() || is_bool_or_null(value)) return false;
  return is_credential_field(names.back(), value) || std::any_of(names.begin(), names.end() - 1, is_credential_name);
}

}  // namespace

Masks find_quoted_values(std::string_view message, QuotedValues which) {
  Masks masks;
  // The start of the latest pointer. The pointer ends at the verb, because a field name may contain spaces.
  std::optional<std::size_t> start;
  std::optional<std::string_view> pointer;
  std::size_t value_end = 0;
  for (std::size_t at = 0; at < message.size(); ++at) {
    if (at > 0 && message[at - 1] != ' ') continue;
    const auto before = message.substr(0, at);
    const auto rest = message.substr(at);
    if (start && ends_with_verb(before)) {
      pointer = before.substr(*start, before.rfind(' ', at - 2) - *start);
      start.reset();
    }
    if (rest.starts_with('/') || rest.starts_with("the body ") || rest.starts_with("it is ")) start = at;
    const bool continues_list = value_end > 0 && before.substr(value_end) == ", ";
    const auto value = pointer && (precedes_value(before) || continues_list) ? leading_value(rest) : "";
    if (value.empty()) continue;
    value_end = at + value.size();
    if (which == QuotedValues::all || is_credential_at(*pointer, value)) masks.push_back({at, value_end});
    at = value_end - 1;
  }
  return masks;
}

}  // namespace pinproof::reports
