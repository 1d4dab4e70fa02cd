#pragma once

#include <memory>
#include <optional>
#include <string_view>

namespace pinproof {

/// A regular expression in ECMAScript's syntax, over UTF-8. Cheap to copy, and safe to share between threads.
class Pattern {
 public:
  /// Throws InputError, saying what is wrong with the expression.
  explicit Pattern(std::string_view expression);

  /// Whether the expression matches anywhere in the text. Nothing if the search would take too long.
  std::optional<bool> search(std::string_view text) const;

 private:
  struct Compiled;
  std::shared_ptr<const Compiled> compiled_;
};

}  // namespace pinproof
