#pragma once

#include <functional>
#include <set>
#include <string>
#include <string_view>

#include "reports/redaction/masking/mask.hpp"

namespace pinproof::reports {

/// Credentials that were found under their names, to be masked where they turn up without one.
/// A report can have thousands, which is too many for a Redactor.
class KnownCredentials {
 public:
  /// Ignores a value that could also be an id, a version or a word.
  void add(std::string_view credential);
  /// Finds them as whole words, or cut short before an ellipsis.
  Masks find(std::string_view text) const;

 private:
  /// How much of the start of the text is a credential.
  std::size_t length_at(std::string_view text) const;

  std::set<std::string, std::less<>> spellings_;
};

}  // namespace pinproof::reports
