#pragma once

#include <span>
#include <string>
#include <string_view>

namespace pinproof::compat {

/// A kind of difference that the finder reports and a policy classifies.
struct Rule {
  /// Public: policies and reports name it.
  std::string id;
  std::string summary;
  /// False if the change affects no request or response, and so needs no new version.
  bool alters_interface = true;
};

std::span<const Rule> rules();
/// Throws std::logic_error for an unknown id.
const Rule& rule_named(std::string_view id);

}  // namespace pinproof::compat
