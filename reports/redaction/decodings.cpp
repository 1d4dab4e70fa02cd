#include "reports/redaction/decodings.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <optional>
#include <utility>

#include "formats/text/text.hpp"

namespace pinproof::reports {
namespace {

/// The bytes that an escape decodes to, and the length of the escape.
struct Unescaped {
  std::string bytes;
  std::size_t length;
};

std::optional<std::uint32_t> parse_in_base(std::string_view text, int base) {
  std::uint32_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, base);
  return error == std::errc{} && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

std::string utf8_of(char32_t code) {
  std::string bytes;
  append_code_point(bytes, code);
  return bytes;
}

std::optional<Unescaped> decode_percent(std::string_view text) {
  const auto byte = parse_hex_escape(text, "%", 2);
  if (!byte) return std::nullopt;
  return Unescaped{{static_cast<char>(*byte)}, 3};
}

std::optional<Unescaped> decode_form(std::string_view text) {
  return text[0] == '+' ? Unescaped{" ", 1} : decode_percent(text);
}

std::optional<Unescaped> decode_backslash(std::string_view text) {
  if (const auto byte = parse_hex_escape(text, "\\x", 2)) return Unescaped{{static_cast<char>(*byte)}, 4};
  if (const auto unit = parse_hex_escape(text, "\\u", 4)) {
    const auto pair = join_surrogates(*unit, parse_hex_escape(text.substr(6), "\\u", 4).value_or(0));
    return pair ? Unescaped{utf8_of(*pair), 12} : Unescaped{utf8_of(*unit), 6};
  }
  constexpr std::string_view letters = "\"'\\/bfnrt";
  constexpr std::string_view meanings = "\"'\\/\b\f\n\r\t";
  const auto index = text.size() < 2 ? std::string_view::npos : letters.find(text[1]);
  if (index == std::string_view::npos) return std::nullopt;
  return Unescaped{{meanings[index]}, 2};
}

std::optional<Unescaped> decode_html_reference(std::string_view text) {
  constexpr std::size_t longest_reference = 12;
  const auto end = text.substr(0, longest_reference).find(';');
  if (end == std::string_view::npos) return std::nullopt;
  const auto name = text.substr(1, end - 1);
  if (name.starts_with('#')) {
    const bool hex = name.starts_with("#x") || name.starts_with("#X");
    const auto code = parse_in_base(name.substr(hex ? 2 : 1), hex ? 16 : 10);
    if (!code) return std::nullopt;
    return Unescaped{utf8_of(*code), end + 1};
  }
  static const std::vector<std::pair<std::string_view, char>> named{
      {"amp", '&'},  {"lt", '<'},     {"gt", '>'},    {"quot", '"'},   {"apos", '\''},  {"sol", '/'},
      {"plus", '+'}, {"equals", '='}, {"colon", ':'}, {"period", '.'}, {"lowbar", '_'},
  };
  for (const auto& [known, character] : named) {
    if (known == name) return Unescaped{{character}, end + 1};
  }
  return std::nullopt;
}

std::optional<Unescaped> decode_line_break(std::string_view /*text*/) { return Unescaped{"", 1}; }

struct Escaping {
  /// The characters that may start an escape.
  std::string_view marks;
  std::optional<Unescaped> (*decode)(std::string_view text);
};

// Percent-encoding is decoded in two ways, because `+` means a space in a form but not in a path.
constexpr std::array<Escaping, 5> escapings{{
    {"%", decode_percent},
    {"%+", decode_form},
    {"\\", decode_backslash},
    {"&", decode_html_reference},
    {"\r\n", decode_line_break},
}};

Decoding decode_layer(const Decoding& outer, const Escaping& escaping) {
  const std::string_view text = outer.text;
  Decoding inner;
  for (std::size_t at = 0; at < text.size();) {
    const bool marked = escaping.marks.find(text[at]) != std::string_view::npos;
    if (const auto escape = marked ? escaping.decode(text.substr(at)) : std::nullopt) {
      inner.text += escape->bytes;
      inner.origins.resize(inner.text.size(), outer.origin_of(at));
      at += escape->length;
    } else {
      inner.text += text[at];
      inner.origins.push_back(outer.origin_of(at++));
    }
  }
  inner.origins.push_back(outer.origin_of(text.size()));
  return inner;
}

bool may_be_escaped(std::string_view text, const Escaping& escaping) {
  return std::ranges::any_of(escaping.marks, [&](char mark) { return text.find(mark) != std::string_view::npos; });
}

}  // namespace

std::vector<Decoding> decodings_of(std::string_view text, LineBreaks line_breaks) {
  constexpr int layers = 2;
  std::vector<Decoding> decodings{{std::string(text), {}}};
  std::size_t next = 0;
  for (int layer = 0; layer < layers; ++layer) {
    for (const auto end = decodings.size(); next < end; ++next) {
      for (const auto& escaping : escapings) {
        if (line_breaks == LineBreaks::kept && escaping.decode == decode_line_break) continue;
        if (!may_be_escaped(decodings[next].text, escaping)) continue;
        auto inner = decode_layer(decodings[next], escaping);
        if (std::ranges::count(decodings, inner.text, &Decoding::text) == 0) decodings.push_back(std::move(inner));
      }
    }
  }
  return decodings;
}

Decoding without_backslashes(std::string_view text) {
  if (text.find('\\') == std::string_view::npos) return {std::string(text)};
  return decode_layer({std::string(text)}, {"\\", decode_backslash});
}

}  // namespace pinproof::reports
