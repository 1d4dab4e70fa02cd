#pragma once

#include <span>
#include <string>
#include <string_view>

namespace pinproof::compat {

/// A kind of difference that the finder reports and a policy classes.
struct Rule {
  /// Public: policies and reports name it.
  std::string id;
  std::string summary;
  /// False for what leaves every request and response as it was, and so needs no new version.
  bool alters_interface = true;
};

std::span<const Rule> rules();
/// Throws std::logic_error for an id that is not there.
const Rule& rule_named(std::string_view id);

}  // namespace pinproof::compat
