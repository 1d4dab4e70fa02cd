#include <algorithm>
#include <bitset>
#include <vector>

#include "formats/document/yaml12.hpp"
#include "formats/text/text.hpp"

namespace pinproof {
namespace {

/// Substitutes come from the last plane of Unicode, in blocks that differ only in their last byte of UTF-8.
constexpr char32_t private_plane = 0x100000;
constexpr std::size_t substitute_block_size = 64;
constexpr std::size_t substitute_blocks = 1024;

/// A character's index here is its substitute's offset in the block. The backslash is hidden only in a surrogate pair.
const std::vector<std::string>& hidden_characters() {
  static const auto characters = [] {
    std::vector<std::string> all{"\\", "\u2028", "\u2029", "\uFFFE", "\uFFFF"};
    for (char32_t control = 0x7F; control <= 0x9F; ++control) append_code_point(all.emplace_back(), control);
    return all;
  }();
  return characters;
}

/// Decodes a surrogate pair at the start of `text`, written as two escapes of `lead` and four digits.
std::optional<char32_t> surrogate_pair(std::string_view text, std::string_view lead) {
  const auto high = parse_hex_escape(text, lead, 4);
  const auto low = high ? parse_hex_escape(text.substr(lead.size() + 4), lead, 4) : std::nullopt;
  return high && low ? join_surrogates(*high, *low) : std::nullopt;
}

}  // namespace

CharacterSubstitutes::CharacterSubstitutes(char32_t first) {
  append_code_point(prefix_, first);
  prefix_.pop_back();
}

std::optional<CharacterSubstitutes> CharacterSubstitutes::for_text(std::string_view yaml) {
  std::bitset<substitute_blocks> used;
  for (std::size_t at = 0; at + 2 < yaml.size(); ++at) {
    if (yaml[at] == '\xF4') {
      const auto bits = [&](std::size_t byte) { return static_cast<unsigned char>(yaml[at + byte]) & 63U; };
      used.set(((bits(1) << 6U) | bits(2)) % substitute_blocks);
    } else if (const auto escaped = parse_hex_escape(yaml.substr(at), "\\U0010", 4)) {
      used.set(*escaped / substitute_block_size);
    }
  }
  for (std::size_t block = 0; block < substitute_blocks; ++block) {
    if (!used[block]) return CharacterSubstitutes(private_plane + (block * substitute_block_size));
  }
  return std::nullopt;
}

std::string CharacterSubstitutes::substitute(std::size_t index) const {
  return prefix_ + static_cast<char>(0x80U | index);
}

std::string CharacterSubstitutes::hide(std::string_view yaml) const {
  constexpr std::size_t pair_size = 12;
  const auto may_be_hidden = [](char c) {
    return c == '\\' || c == '\x7F' || c == '\xC2' || c == '\xE2' || c == '\xEF';
  };
  const auto& characters = hidden_characters();
  std::string hidden;
  hidden.reserve(yaml.size());
  const auto take = [&](std::size_t size, std::string_view written) {
    hidden += written;
    yaml.remove_prefix(size);
  };
  while (!yaml.empty()) {
    const auto found =
        std::find_if(characters.begin() + 1, characters.end(), [&](const auto& it) { return yaml.starts_with(it); });
    if (found != characters.end()) {
      take(found->size(), substitute(found - characters.begin()));
    } else if (surrogate_pair(yaml, "\\u")) {
      take(pair_size, replace_all(yaml.substr(0, pair_size), "\\", substitute(0)));
    } else {
      // An escaped backslash starts no escape.
      const auto rest = yaml.substr(yaml.starts_with("\\\\") ? 2 : 1);
      const auto size = yaml.size() - (rest.end() - std::ranges::find_if(rest, may_be_hidden));
      take(size, yaml.substr(0, size));
    }
  }
  return hidden;
}

std::string CharacterSubstitutes::restore(std::string_view value, bool is_double_quoted) const {
  std::string restored;
  for (auto at = value.find(prefix_); at != std::string_view::npos; at = value.find(prefix_)) {
    restored += value.substr(0, at);
    value.remove_prefix(at);
    const auto lead = substitute(0) + 'u';
    if (const auto character = is_double_quoted ? surrogate_pair(value, lead) : std::nullopt) {
      append_code_point(restored, *character);
      value.remove_prefix(2 * (lead.size() + 4));
    } else {
      restored += hidden_characters().at(static_cast<unsigned char>(value[prefix_.size()]) % substitute_block_size);
      value.remove_prefix(prefix_.size() + 1);
    }
  }
  return restored.append(value);
}

}  // namespace pinproof
