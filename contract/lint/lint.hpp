#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "contract/contract.hpp"

namespace pinproof {

/// A valid contract contradicts its own `promises`, or says something that its author probably did not intend.
struct LintFinding {
  enum class Level { error, warning };

  Place place;
  std::string title;
  std::string hint;
  Level level = Level::error;
  std::string rule;

  /// Formatted like an InputError, with the level and the rule's id.
  std::string text() const;
  /// The same on one line, without the excerpt from the file.
  std::string line() const;
};

/// Runs every rule that needs neither a server nor a clock. The findings are in file order.
std::vector<LintFinding> lint(const Contract& contract);

/// Whether an error code violates `unsuffixed_codes`. True for NOT_FOUND_V2, false for INVALID_IPV6.
bool ends_in_version(std::string_view code);

}  // namespace pinproof
