#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pinproof {

/// For ASCII only, whatever the locale.
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter_or_digit(char c) { return is_letter(c) || is_digit(c); }
inline bool is_one_of(char c, std::string_view characters) { return characters.find(c) != std::string_view::npos; }

/// Case is folded for ASCII only, as HTTP does it.
std::string to_lower(std::string_view text);
std::string to_upper(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);
/// Ignores the case of `text`. The parts must be in lower case.
bool contains_any(std::string_view text, std::initializer_list<std::string_view> parts);

inline bool is_control_character(char c) { return static_cast<unsigned char>(c) < 0x20 || c == 0x7F; }
/// Valid UTF-8 with a space in place of each control character, so that the other characters stay in their columns.
std::string with_controls_blanked(std::string_view text);

/// Removes `prefix` from `text`, and returns whether it was there.
bool skip_prefix(std::string_view& text, std::string_view prefix);
std::string_view trim(std::string_view text);
/// Keeps empty pieces: "a,,b" gives three.
std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(std::span<const std::string> pieces, std::string_view separator);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

/// ASCII digits and nothing else: no sign, no space, and no value that overflows.
std::optional<std::int64_t> parse_digits(std::string_view text);
/// The value of an escape at the start of `text`: `prefix` and then exactly `digits` hexadecimal digits.
std::optional<char32_t> parse_hex_escape(std::string_view text, std::string_view prefix, std::size_t digits);

/// "1 endpoint", "2 endpoints".
std::string counted(std::size_t count, std::string_view noun);
/// "a, b or c".
std::string one_of(std::span<const std::string> choices);
/// At most `limit` bytes and an ellipsis, never cut inside a character.
std::string shortened(std::string_view text, std::size_t limit);

/// Here a byte that is not UTF-8 counts as a character.
std::size_t count_characters(std::string_view text);
std::string_view first_characters(std::string_view text, std::size_t count);
/// The offset of the first byte that is not UTF-8.
std::optional<std::size_t> find_invalid_utf8(std::string_view text);
/// Puts U+FFFD in place of each byte that is not UTF-8.
std::string valid_utf8(std::string_view text);
/// Appends the character as UTF-8.
void append_code_point(std::string& text, char32_t code);
/// The character that two units of UTF-16 stand for, if they are a surrogate pair.
std::optional<char32_t> join_surrogates(char32_t high, char32_t low);

/// In lower case and without digits: "displayName", "display_name" and "DisplayName2" all give "display", "name".
std::vector<std::string> words_of_name(std::string_view name);
bool is_uuid(std::string_view text);
/// Whether the text has a long run that mixes letters and digits, as generated API keys do.
bool looks_generated(std::string_view text);

/// The candidate that `word` is most likely a typo for, if any is close.
std::optional<std::string> closest(std::string_view word, std::span<const std::string> candidates);

/// `*` stands for any run of characters, and `?` for one.
bool glob_matches(std::string_view pattern, std::string_view text);

/// A name starts with a letter or `_`, and may continue with digits, dots and hyphens too.
bool is_placeholder_name(std::string_view name);
using Lookup = std::function<std::optional<std::string>(std::string_view name)>;
/// Replaces each `{name}` that `lookup` knows, and leaves all other braces alone.
std::string fill_placeholders(std::string_view text, const Lookup& lookup);
/// The names of the `{name}` placeholders, in order.
std::vector<std::string> placeholders_in(std::string_view text);

}  // namespace pinproof
