#include "reports/redaction/decodings.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <optional>
#include <utility>

namespace pinproof::reports {
namespace {

/// The bytes that an escape stands for, and its own length.
struct Unescaped {
  std::string bytes;
  std::size_t length;
};

std::optional<std::uint32_t> number_at(std::string_view text, std::size_t at, std::size_t digits, int base = 16) {
  if (at + digits > text.size()) return std::nullopt;
  std::uint32_t value = 0;
  const auto [end, error] = std::from_chars(text.data() + at, text.data() + at + digits, value, base);
  return error == std::errc{} && end == text.data() + at + digits ? std::optional(value) : std::nullopt;
}

std::string utf8_of(std::uint32_t code) {
  if (code < 0x80) return {static_cast<char>(code)};
  const unsigned following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  std::string bytes{static_cast<char>(0xFF80U >> following | code >> (6 * following))};
  for (auto left = following; left-- > 0;) bytes += static_cast<char>(0x80U | (code >> (6 * left) & 0x3FU));
  return bytes;
}

std::optional<Unescaped> undo_percent(std::string_view text) {
  const auto byte = number_at(text, 1, 2);
  if (!byte) return std::nullopt;
  return Unescaped{{static_cast<char>(*byte)}, 3};
}

std::optional<Unescaped> undo_form(std::string_view text) {
  return text[0] == '+' ? Unescaped{" ", 1} : undo_percent(text);
}

std::optional<Unescaped> undo_backslash(std::string_view text) {
  if (text.starts_with("\\x")) {
    if (const auto byte = number_at(text, 2, 2)) return Unescaped{{static_cast<char>(*byte)}, 4};
  }
  if (const auto unit = text.starts_with("\\u") ? number_at(text, 2, 4) : std::nullopt) {
    const bool paired = *unit >= 0xD800 && *unit < 0xDC00 && text.substr(6).starts_with("\\u");
    const auto low = paired ? number_at(text, 8, 4) : std::nullopt;
    if (!low) return Unescaped{utf8_of(*unit), 6};
    return Unescaped{utf8_of(0x10000 + ((*unit & 0x3FFU) << 10U) + (*low & 0x3FFU)), 12};
  }
  constexpr std::string_view letters = "\"'\\/bfnrt";
  constexpr std::string_view meanings = "\"'\\/\b\f\n\r\t";
  const auto index = text.size() < 2 ? std::string_view::npos : letters.find(text[1]);
  if (index == std::string_view::npos) return std::nullopt;
  return Unescaped{{meanings[index]}, 2};
}

std::optional<Unescaped> undo_reference(std::string_view text) {
  constexpr std::size_t longest_reference = 12;
  const auto end = text.substr(0, longest_reference).find(';');
  if (end == std::string_view::npos) return std::nullopt;
  const auto name = text.substr(1, end - 1);
  if (name.starts_with('#')) {
    const bool hex = name.starts_with("#x") || name.starts_with("#X");
    const auto code = hex ? number_at(name, 2, name.size() - 2) : number_at(name, 1, name.size() - 1, 10);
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

std::optional<Unescaped> undo_wrapping(std::string_view /*text*/) { return Unescaped{"", 1}; }

struct Escaping {
  /// The characters that may start an escape.
  std::string_view marks;
  std::optional<Unescaped> (*undo)(std::string_view text);
};

// Percent-encoding is read both ways, because a `+` is a space in a form and itself in a path.
constexpr std::array<Escaping, 5> escapings{{
    {"%", undo_percent},
    {"%+", undo_form},
    {"\\", undo_backslash},
    {"&", undo_reference},
    {"\r\n", undo_wrapping},
}};

Decoding undone(const Decoding& outer, const Escaping& escaping) {
  const std::string_view text = outer.text;
  Decoding inner;
  for (std::size_t at = 0; at < text.size();) {
    const bool marked = escaping.marks.find(text[at]) != std::string_view::npos;
    if (const auto escape = marked ? escaping.undo(text.substr(at)) : std::nullopt) {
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

bool may_hold(std::string_view text, const Escaping& escaping) {
  return std::ranges::any_of(escaping.marks, [&](char mark) { return text.find(mark) != std::string_view::npos; });
}

}  // namespace

std::vector<Decoding> decodings_of(std::string_view text, LineBreaks line_breaks) {
  constexpr int layers = 2;
  std::vector<Decoding> readings{{std::string(text), {}}};
  std::size_t next = 0;
  for (int layer = 0; layer < layers; ++layer) {
    for (const auto end = readings.size(); next < end; ++next) {
      for (const auto& escaping : escapings) {
        if (line_breaks == LineBreaks::kept && escaping.undo == undo_wrapping) continue;
        if (!may_hold(readings[next].text, escaping)) continue;
        auto inner = undone(readings[next], escaping);
        if (std::ranges::count(readings, inner.text, &Decoding::text) == 0) readings.push_back(std::move(inner));
      }
    }
  }
  return readings;
}

Decoding without_backslashes(std::string_view text) {
  constexpr Escaping backslashes{"\\", undo_backslash};
  Decoding reading{std::string(text), {}};
  if (may_hold(text, backslashes)) return undone(reading, backslashes);
  return reading;
}

}  // namespace pinproof::reports
