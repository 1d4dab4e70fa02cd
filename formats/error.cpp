#include "formats/error.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "formats/text.hpp"

namespace pinproof {
namespace {

/// The characters of a line, with what a terminal would act on made harmless.
std::vector<std::string> shown_characters(std::string_view text, int line) {
  for (int at = 1; at < line; ++at) {
    const auto end = text.find('\n');
    if (end == std::string_view::npos) return {};
    text.remove_prefix(end + 1);
  }
  std::vector<std::string> characters;
  for (const char c : valid_utf8(text.substr(0, text.find_first_of("\r\n")))) {
    const auto byte = static_cast<unsigned char>(c);
    if ((byte & 0xC0U) == 0x80U) {
      characters.back() += c;
    } else {
      characters.emplace_back(1, byte < 0x20 || byte == 0x7F ? ' ' : c);
    }
  }
  return characters;
}

}  // namespace

std::string Place::text() const {
  const std::string name = source ? source->name : "";
  return line > 0 ? fmt::format("{}:{}:{}", name, line, column) : name;
}

std::string describe_mistake(const Place& place, std::string_view title, std::string_view hint) {
  const auto heading = place.source ? fmt::format("{}: {}", place.text(), title) : std::string(title);
  if (!place.source || place.line == 0) return hint.empty() ? heading : fmt::format("{}; {}", heading, hint);

  // A minified file is one endless line, so only the neighbourhood of the mistake is shown.
  constexpr std::size_t lead = 100;
  constexpr std::size_t window = 160;
  const auto characters = shown_characters(place.source->text, place.line);
  const auto column = std::min(static_cast<std::size_t>(std::max(place.column, 1) - 1), characters.size());
  const auto first = column > lead ? column - lead : 0;
  const auto shown = std::span(characters).subspan(first, std::min(window, characters.size() - first));
  const auto room = std::max<std::size_t>(shown.size() - (column - first), 1);
  const auto number = std::to_string(place.line);
  return fmt::format("{}\n  {} | {}\n  {} | {}{}{}{}", heading, number, join(shown, ""),
                     std::string(number.size(), ' '), std::string(column - first, ' '),
                     std::string(std::clamp<std::size_t>(place.width, 1, room), '^'), hint.empty() ? "" : " ", hint);
}

std::string suggest(std::string_view word, std::span<const std::string> choices) {
  constexpr std::size_t most_listed = 12;
  if (const auto near = closest(word, choices)) return fmt::format("did you mean '{}'?", *near);
  if (choices.empty()) return "there are none";
  if (choices.size() <= most_listed) return "expected " + one_of(choices);
  return fmt::format("expected {} or one of {} more", join(choices.first(most_listed - 2), ", "),
                     choices.size() - most_listed + 2);
}

InputError::InputError(const Place& place, std::string_view title, std::string_view hint)
    : std::runtime_error(describe_mistake(place, title, hint)) {}

}  // namespace pinproof
