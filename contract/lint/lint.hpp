#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "contract/contract.hpp"

namespace pinproof {

/// One way in which a contract that loads breaks its own promises, or is likely not what its author meant.
struct LintFinding {
  enum class Level { error, warning };

  Level level = Level::error;
  std::string rule;
  Place place;
  std::string title;
  std::string hint;

  /// In the style of a mistake in a file, with the level and the rule's name.
  std::string text() const;
  /// The same on one line, without the excerpt from the file.
  std::string line() const;
};

/// The findings of every rule that needs neither a server nor a clock, in the order of their places.
std::vector<LintFinding> lint(const Contract& contract);

/// Whether an error code breaks `unsuffixed_codes`, as NOT_FOUND_V2 does and INVALID_IPV6 does not.
bool ends_in_version(std::string_view code);

}  // namespace pinproof
