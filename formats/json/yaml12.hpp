#pragma once

#include <optional>
#include <string>
#include <string_view>

// libyaml reads YAML 1.1. These rewrite what only YAML 1.2 allows into something that it reads, and leave every token
// on its line and in its column, so that places in the rewritten text are places in the file.
namespace pinproof {

/// The same YAML without the tabs that libyaml mistakes for indentation. A tab that does indent a key stays.
std::string with_tabs_rewritten(std::string_view yaml);

/// Swaps the characters that libyaml rejects or takes for line breaks with private-use ones, and back.
class StandIns {
 public:
  /// Chooses characters that the text does not use. Nothing if too few are left.
  static std::optional<StandIns> for_text(std::string_view yaml);

  std::string hide(std::string_view yaml) const;
  /// Takes a scalar's value, as it was read from the result of `hide`.
  std::string restore(std::string_view value, bool is_double_quoted) const;

 private:
  explicit StandIns(char32_t first);
  std::string stand_in(std::size_t index) const;

  /// The UTF-8 bytes that every stand-in starts with. One more byte tells them apart.
  std::string prefix_;
};

}  // namespace pinproof
