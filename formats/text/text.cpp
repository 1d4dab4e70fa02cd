#include "formats/text/text.hpp"

#include <algorithm>
#include <charconv>
#include <numeric>

#include "formats/text/byte_set.hpp"

namespace pinproof {
namespace {

char lower_ascii(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
char upper_ascii(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; }
bool is_continuation(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

/// The length of the character beyond ASCII that starts `text`, or 0 if it is not UTF-8.
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (text.size() < length || !std::ranges::all_of(text.substr(1, length - 1), is_continuation)) return 0;
  const auto second = static_cast<unsigned char>(text[1]);
  const bool overlong = (lead == 0xE0 && second < 0xA0) || (lead == 0xF0 && second < 0x90);
  const bool not_a_character = (lead == 0xED && second > 0x9F) || (lead == 0xF4 && second > 0x8F);
  return overlong || not_a_character ? 0 : length;
}

std::size_t step_length(std::string_view text) { return std::max<std::size_t>(character_length(text), 1); }

/// Counts a swap of neighbours as one edit, since that is the most common typo.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> previous(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::string to_lower(std::string_view text) {
  std::string result(text);
  std::ranges::transform(result, result.begin(), lower_ascii);
  return result;
}

std::string to_upper(std::string_view text) {
  std::string result(text);
  std::ranges::transform(result, result.begin(), upper_ascii);
  return result;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, lower_ascii, lower_ascii);
}

bool contains_any(std::string_view text, std::initializer_list<std::string_view> parts) {
  const auto lower = to_lower(text);
  return std::ranges::any_of(parts, [&](std::string_view part) { return lower.find(part) != std::string::npos; });
}

std::string with_controls_blanked(std::string_view text) {
  auto blanked = valid_utf8(text);
  std::ranges::replace_if(blanked, is_control_character, ' ');
  return blanked;
}

bool skip_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view trim(std::string_view text) {
  static constexpr ByteSet blanks(" \t\r\n");
  while (!text.empty() && blanks.has(text.front())) text.remove_prefix(1);
  while (!text.empty() && blanks.has(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  pieces.reserve(std::ranges::count(text, separator) + 1);
  for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    pieces.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  pieces.push_back(text);
  return pieces;
}

std::string join(std::span<const std::string> pieces, std::string_view separator) {
  std::string result;
  for (const auto& piece : pieces) {
    if (&piece != pieces.data()) result += separator;
    result += piece;
  }
  return result;
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (auto at = text.find(from); !from.empty() && at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  result.append(text);
  return result;
}

std::optional<std::int64_t> parse_digits(std::string_view text) {
  if (text.empty() || text[0] == '-') return std::nullopt;
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::optional<char32_t> parse_hex_escape(std::string_view text, std::string_view prefix, std::size_t digits) {
  if (!skip_prefix(text, prefix) || text.size() < digits) return std::nullopt;
  unsigned number = 0;
  const auto hex = text.substr(0, digits);
  const auto* end = std::from_chars(hex.data(), hex.data() + hex.size(), number, 16).ptr;
  return end == hex.data() + hex.size() ? std::optional<char32_t>(number) : std::nullopt;
}

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

std::string one_of(std::span<const std::string> choices) {
  if (choices.size() < 2) return join(choices, "");
  return join(choices.first(choices.size() - 1), ", ") + " or " + choices.back();
}

std::string shortened(std::string_view text, std::size_t limit) {
  if (text.size() <= limit) return std::string(text);
  while (limit > 0 && is_continuation(text[limit])) --limit;
  return std::string(text.substr(0, limit)) + "…";
}

std::size_t count_characters(std::string_view text) {
  // Loading a document counts all of its text, which is mostly ASCII.
  const auto is_ascii = [](char byte) { return static_cast<unsigned char>(byte) < 0x80; };
  auto count = static_cast<std::size_t>(std::find_if_not(text.begin(), text.end(), is_ascii) - text.begin());
  for (text.remove_prefix(count); !text.empty(); ++count) text.remove_prefix(step_length(text));
  return count;
}

std::string_view first_characters(std::string_view text, std::size_t count) {
  std::size_t end = 0;
  for (; count > 0 && end < text.size(); --count) end += step_length(text.substr(end));
  return text.substr(0, end);
}

std::optional<std::size_t> find_invalid_utf8(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    const auto length = static_cast<unsigned char>(text[at]) < 0x80 ? 1 : character_length(text.substr(at));
    if (length == 0) return at;
    at += length;
  }
  return std::nullopt;
}

std::string valid_utf8(std::string_view text) {
  std::string result;
  while (const auto bad = find_invalid_utf8(text)) {
    result.append(text.substr(0, *bad)).append("\uFFFD");
    text.remove_prefix(*bad + 1);
  }
  result.append(text);
  return result;
}

void append_code_point(std::string& text, char32_t code) {
  const unsigned trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  const unsigned marker = trailing == 0 ? 0 : 0xFF80U >> trailing;
  text += static_cast<char>(marker | (code >> (6 * trailing)));
  for (unsigned left = trailing; left > 0; --left) {
    text += static_cast<char>(0x80U | ((code >> (6 * (left - 1))) & 63U));
  }
}

std::optional<char32_t> join_surrogates(char32_t high, char32_t low) {
  if ((high & 0xFC00U) != 0xD800U || (low & 0xFC00U) != 0xDC00U) return std::nullopt;
  return 0x10000U + ((high & 0x3FFU) << 10U) + (low & 0x3FFU);
}

std::optional<std::string> closest(std::string_view word, std::span<const std::string> candidates) {
  constexpr std::size_t max_word_size = 200;
  if (word.size() > max_word_size) return std::nullopt;
  std::optional<std::string> best;
  std::size_t best_distance = std::clamp<std::size_t>(word.size() / 3, 1, 4) + 1;
  for (const auto& candidate : candidates) {
    // The difference in length is a lower bound for the distance, and is much cheaper to compute.
    if (std::max(word.size(), candidate.size()) - std::min(word.size(), candidate.size()) >= best_distance) continue;
    const auto distance = edit_distance(to_lower(word), to_lower(candidate));
    if (distance < best_distance) {
      best = candidate;
      best_distance = distance;
    }
  }
  return best;
}

std::vector<std::string> words_of_name(std::string_view name) {
  const auto is_capital = [&](std::size_t at) { return name[at] >= 'A' && name[at] <= 'Z'; };
  std::vector<std::string> words;
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (!is_letter(name[at])) continue;
    const bool before_small = at + 1 < name.size() && is_letter(name[at + 1]) && !is_capital(at + 1);
    if (at == 0 || !is_letter(name[at - 1]) || (is_capital(at) && (!is_capital(at - 1) || before_small))) {
      words.emplace_back();
    }
    words.back() += is_capital(at) ? static_cast<char>(name[at] - 'A' + 'a') : name[at];
  }
  return words;
}

bool is_uuid(std::string_view text) {
  constexpr std::size_t length = 36;
  return text.size() == length && std::ranges::count(text, '-') == 4 &&
         to_lower(text).find_first_not_of("0123456789abcdef-") == std::string::npos;
}

bool looks_generated(std::string_view text) {
  constexpr std::ptrdiff_t shortest_run = 16;
  for (auto begin = text.begin(); begin != text.end();) {
    const auto end = std::find_if_not(begin, text.end(), is_letter_or_digit);
    const auto digits = std::count_if(begin, end, is_digit);
    if (end - begin >= shortest_run && digits > 0 && digits < end - begin) return true;
    begin = end == text.end() ? end : end + 1;
  }
  return false;
}

bool glob_matches(std::string_view pattern, std::string_view text) {
  std::size_t p = 0;
  std::optional<std::size_t> star;
  std::size_t resume = 0;
  for (std::size_t t = 0; t < text.size();) {
    if (p < pattern.size() && pattern[p] == '*') {
      star = p++;
      resume = t;
    } else if (p < pattern.size() && (pattern[p] == '?' || pattern[p] == text[t])) {
      ++p;
      ++t;
    } else if (star) {
      p = *star + 1;
      t = ++resume;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*', p) == std::string_view::npos;
}

bool is_placeholder_name(std::string_view name) {
  const auto is_allowed = [](char c) { return is_letter_or_digit(c) || is_one_of(c, "_.-"); };
  return !name.empty() && (is_letter(name[0]) || name[0] == '_') && std::ranges::all_of(name, is_allowed);
}

std::string fill_placeholders(std::string_view text, const Lookup& lookup) {
  std::string result;
  for (auto close = text.find('}'); close != std::string_view::npos; close = text.find('}')) {
    const auto open = text.rfind('{', close);
    const auto name = open == std::string_view::npos ? "" : text.substr(open + 1, close - open - 1);
    if (const auto value = is_placeholder_name(name) ? lookup(name) : std::nullopt) {
      result.append(text.substr(0, open)).append(*value);
    } else {
      result.append(text.substr(0, close + 1));
    }
    text.remove_prefix(close + 1);
  }
  result.append(text);
  return result;
}

std::vector<std::string> placeholders_in(std::string_view text) {
  std::vector<std::string> names;
  fill_placeholders(text, [&](std::string_view name) {
    names.emplace_back(name);
    return std::nullopt;
  });
  return names;
}

}  // namespace pinproof
