#pragma once

#include <optional>
#include <string>
#include <string_view>

// libyaml reads YAML 1.1. This code rewrites syntax that only YAML 1.2 allows into a form that libyaml accepts. Every
// token keeps its line and column, so that error positions still match the file.
namespace pinproof {

/// Removes the tabs that libyaml mistakes for indentation. A tab that really indents a key stays.
std::string with_tabs_rewritten(std::string_view yaml);

/// Replaces the characters that libyaml rejects or treats as line breaks with private-use characters, and back.
class CharacterSubstitutes {
 public:
  /// Chooses characters that the text does not use. Nothing if too few are left.
  static std::optional<CharacterSubstitutes> for_text(std::string_view yaml);

  std::string hide(std::string_view yaml) const;
  /// Takes a scalar's value, as it was read from the result of `hide`.
  std::string restore(std::string_view value, bool is_double_quoted) const;

 private:
  explicit CharacterSubstitutes(char32_t first);
  std::string substitute(std::size_t index) const;

  /// The UTF-8 bytes that every substitute starts with. The last byte differs.
  std::string prefix_;
};

}  // namespace pinproof
