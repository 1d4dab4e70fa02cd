#include "reports/redaction/masking/known_credentials.hpp"

#include <algorithm>
#include <iterator>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"
#include "reports/redaction/masking/tokens.hpp"

namespace pinproof::reports {
namespace {

/// With letters and digits, a value of this length is not in other text by chance.
constexpr std::size_t shortest_mixed = 6;
/// Nor is one of this length, even if it has letters alone or is a part of a hyphenated word.
constexpr std::size_t shortest_distinct = 12;

std::size_t common_length(std::string_view a, std::string_view b) {
  return static_cast<std::size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
}

bool starts_word(std::string_view text, std::size_t at) {
  const bool follows_escape = (at >= 2 && text[at - 2] == '\\') || (at >= 3 && text[at - 3] == '%');
  return at == 0 || !is_letter_or_digit(text[at - 1]) || !is_letter_or_digit(text[at]) || follows_escape;
}

bool is_inside_word(std::string_view text, std::size_t begin, std::size_t end) {
  if (end - begin >= shortest_distinct) return false;
  return (begin > 0 && is_among(text[begin - 1], "-_")) ||
         (end < text.size() && (is_letter_or_digit(text[end]) || is_among(text[end], "-_")));
}

}  // namespace

void KnownCredentials::add(std::string_view credential) {
  const auto shortest = std::ranges::any_of(credential, is_digit) ? shortest_mixed : shortest_distinct;
  if (credential.size() < shortest || std::ranges::none_of(credential, is_letter)) return;
  const auto in_json = replace_all(replace_all(credential, "\\", "\\\\"), "\"", "\\\"");
  spellings_.insert({std::string(credential), in_json, replace_all(in_json, "/", "\\/"), percent_encode(credential)});
}

std::size_t KnownCredentials::length_at(std::string_view text) const {
  const auto is_cut_at = [&](std::size_t length) {
    return length >= shortest_mixed && (text.substr(length).starts_with("…") || text.substr(length).starts_with("..."));
  };
  // In sorted order, what shares most with the text is next to it.
  for (auto wanted = text; wanted.size() >= shortest_mixed;) {
    const auto above = spellings_.upper_bound(wanted);
    if (above != spellings_.end() && is_cut_at(common_length(*above, text))) return common_length(*above, text);
    if (above == spellings_.begin()) break;
    const auto& below = *std::prev(above);
    const auto length = common_length(below, wanted);
    if (length == below.size() || is_cut_at(length)) return length;
    wanted = wanted.substr(0, length);
  }
  return 0;
}

Masks KnownCredentials::find(std::string_view text) const {
  Masks masks;
  if (spellings_.empty()) return masks;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto length = starts_word(text, at) ? length_at(text.substr(at)) : 0;
    if (length == 0 || is_inside_word(text, at, at + length)) continue;
    masks.push_back({at, at + length});
    at += length - 1;
  }
  return masks;
}

}  // namespace pinproof::reports
