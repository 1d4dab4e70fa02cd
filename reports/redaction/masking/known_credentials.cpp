#include "reports/redaction/masking/known_credentials.hpp"

#include <iterator>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"
#include "reports/printable.hpp"
#include "reports/redaction/masking/tokens.hpp"

namespace pinproof::reports {
namespace {

/// A value of this length does not match by chance, even if it has no digits or is part of a hyphenated word.
constexpr std::size_t shortest_distinct = 12;

bool starts_word(std::string_view text, std::size_t at) {
  const bool follows_escape = (at >= 2 && text[at - 2] == '\\') || (at >= 3 && text[at - 3] == '%');
  return at == 0 || !is_letter_or_digit(text[at - 1]) || !is_letter_or_digit(text[at]) || follows_escape;
}

bool is_inside_word(std::string_view text, std::size_t begin, std::size_t end) {
  if (end - begin >= shortest_distinct) return false;
  return (begin > 0 && is_one_of(text[begin - 1], "-_")) ||
         (end < text.size() && (is_letter_or_digit(text[end]) || is_one_of(text[end], "-_")));
}

}  // namespace

void KnownCredentials::add(std::string_view credential) {
  const auto shortest = std::ranges::any_of(credential, is_digit) ? min_match_length : shortest_distinct;
  if (credential.size() < shortest || std::ranges::none_of(credential, is_letter)) return;
  const auto in_json = escape_quotes(credential);
  variants_.insert({std::string(credential), in_json, replace_all(in_json, "/", "\\/"), percent_encode(credential)});
}

std::size_t KnownCredentials::length_at(std::string_view text) const {
  // In sorted order, the entry with the longest common prefix is next to the text.
  for (auto wanted = text; wanted.size() >= min_match_length;) {
    const auto above = variants_.upper_bound(wanted);
    if (above != variants_.end() && is_truncated_match(text, common_prefix_length(*above, text)))
      return common_prefix_length(*above, text);
    if (above == variants_.begin()) break;
    const auto& below = *std::prev(above);
    const auto length = common_prefix_length(below, wanted);
    if (length == below.size() || is_truncated_match(text, length)) return length;
    wanted = wanted.substr(0, length);
  }
  return 0;
}

Masks KnownCredentials::find(std::string_view text) const {
  Masks masks;
  if (variants_.empty()) return masks;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto length = starts_word(text, at) ? length_at(text.substr(at)) : 0;
    if (length == 0 || is_inside_word(text, at, at + length)) continue;
    masks.push_back({at, at + length});
    at += length - 1;
  }
  return masks;
}

}  // namespace pinproof::reports
