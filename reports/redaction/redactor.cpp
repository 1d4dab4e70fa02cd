#include "reports/redaction/redactor.hpp"

#include <algorithm>
#include <cctype>
#include <tuple>

#include <fmt/core.h>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"
#include "reports/redaction/decodings.hpp"

namespace pinproof::reports {
namespace {

/// Less text than this turns up inside other words by chance.
constexpr std::size_t telling_length = 6;
constexpr std::string_view ellipsis = "…";

bool is_alphanumeric(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0; }
bool is_base64_digit(char c) { return is_alphanumeric(c) || c == '+' || c == '/' || c == '-' || c == '_'; }

bool splits_a_word(std::string_view text, std::size_t at) {
  return at > 0 && at < text.size() && is_alphanumeric(text[at - 1]) && is_alphanumeric(text[at]);
}

std::string hex_of(std::string_view bytes) {
  std::string hex;
  for (const char byte : bytes) hex += fmt::format("{:02x}", static_cast<unsigned char>(byte));
  return hex;
}

/// The digits that depend on `value` alone, when `offset` other bytes are encoded before it.
std::string base64_core(std::string_view value, std::size_t offset, std::string (*encode)(std::string_view)) {
  const auto first = (offset * 8 + 5) / 6;
  const auto end = (offset + value.size()) * 8 / 6;
  return encode(std::string(offset, '\0').append(value)).substr(first, end - first);
}

/// What a target may echo of `user:password`, `token:` or `Bearer token`.
std::string_view private_part(std::string_view value) {
  if (value.ends_with(':')) return value.substr(0, value.size() - 1);
  const auto separator = value.find_first_of(": ");
  return separator == std::string_view::npos ? "" : value.substr(separator + 1);
}

}  // namespace

Redactor::Redactor(const std::vector<Secret>& secrets) {
  for (const auto& secret : secrets) learn(trim(secret.value), secret.variable);
  for (const auto& secret : secrets) {
    const auto part = private_part(trim(secret.value));
    if (part.size() >= telling_length) learn(part, secret.variable);
  }
}

void Redactor::learn(std::string_view value, const std::string& variable) {
  if (value.empty()) return;
  // Hex doubles a byte, and each of two layers of escaping can make six of one.
  reach_ = std::max(reach_, value.size() * 2 * 6 * 6);
  const auto add = [&](const std::string& text, Extent extent) {
    if (std::ranges::count(spellings_, text, &Spelling::text) == 0) spellings_.push_back({text, variable, extent});
  };
  add(std::string(value), value.size() < telling_length ? Extent::whole_word : Extent::exact);
  // The encodings of one or two bytes are in any text.
  if (value.size() < 3) return;
  add(hex_of(value), Extent::exact);
  add(to_upper(hex_of(value)), Extent::exact);
  for (std::size_t offset = 0; offset < 3; ++offset) {
    add(base64_core(value, offset, base64), Extent::base64_run);
    add(base64_core(value, offset, base64url), Extent::base64_run);
  }
}

std::vector<Redactor::Sighting> Redactor::find(const Spelling& spelling, std::string_view text) {
  std::vector<Sighting> sightings;
  const auto opening = std::string_view(spelling.text).substr(0, telling_length);
  for (std::size_t from = 0; (from = text.find(opening, from)) != std::string_view::npos;) {
    auto begin = from++;
    const auto [matched, unmatched] = std::ranges::mismatch(spelling.text, text.substr(begin));
    auto end = begin + static_cast<std::size_t>(matched - spelling.text.begin());
    const bool cut_short = text.substr(end).starts_with(ellipsis) || text.substr(end).starts_with("...");
    if (matched != spelling.text.end() && !cut_short) continue;
    if (spelling.extent == Extent::whole_word && (splits_a_word(text, begin) || splits_a_word(text, end))) continue;
    if (spelling.extent == Extent::base64_run) {
      while (begin > 0 && is_base64_digit(text[begin - 1])) --begin;
      while (end < text.size() && is_base64_digit(text[end])) ++end;
      while (end < text.size() && text[end] == '=') ++end;
    }
    sightings.push_back({begin, end, &spelling});
    from = end;
  }
  return sightings;
}

std::vector<Redactor::Sighting> Redactor::find_all(std::string_view text) const {
  std::vector<Sighting> sightings;
  if (spellings_.empty()) return sightings;
  for (const auto& reading : decodings_of(text)) {
    for (const auto& spelling : spellings_) {
      for (const auto& found : find(spelling, reading.text)) {
        // Line breaks that a reading dropped after the secret are no part of it.
        auto end = reading.origin_of(found.end);
        while (text[end - 1] == '\n' || text[end - 1] == '\r') --end;
        sightings.push_back({reading.origin_of(found.begin), end, &spelling});
      }
    }
  }
  // Of those that start together the longest comes first, since one secret may begin with another.
  std::ranges::sort(sightings, [](const Sighting& a, const Sighting& b) {
    return std::tie(a.begin, b.end, a.spelling) < std::tie(b.begin, a.end, b.spelling);
  });
  return sightings;
}

std::vector<Piece> Redactor::pieces(std::string_view text, std::size_t limit) const {
  const bool cut = text.size() > limit;
  const auto kept = cut ? shortened(text, limit).size() - ellipsis.size() : text.size();
  std::vector<Piece> pieces;
  std::size_t at = 0;
  for (const auto& sighting : find_all(text.substr(0, kept + reach_))) {
    if (sighting.begin >= kept) break;
    if (sighting.begin > at) pieces.push_back({std::string(text.substr(at, sighting.begin - at))});
    if (sighting.begin >= at) pieces.push_back({sighting.spelling->variable, true});
    at = std::max(at, sighting.end);
  }
  if (at < kept) pieces.push_back({std::string(text.substr(at, kept - at))});
  if (cut) pieces.push_back({std::string(ellipsis)});
  return pieces;
}

std::string Redactor::redact(std::string_view text, std::size_t limit) const {
  std::string result;
  for (const auto& piece : pieces(text, limit)) result.append(piece.is_variable ? "$" : "").append(piece.text);
  return result;
}

std::vector<Redactor::Range> Redactor::ranges(std::string_view text) const {
  std::vector<Range> found;
  for (const auto& sighting : find_all(text)) found.push_back({sighting.begin, sighting.end});
  return found;
}

}  // namespace pinproof::reports
