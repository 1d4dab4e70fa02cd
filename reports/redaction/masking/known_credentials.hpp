#pragma once

#include <functional>
#include <set>

#include "reports/redaction/masking/mask.hpp"

namespace pinproof::reports {

/// Credentials that were found by their field names, so that they can also be masked where they appear without a name.
/// A report can have thousands. A Redactor scans the text once per secret, which would be too slow.
class KnownCredentials {
 public:
  /// Ignores a value that could also be an id, a version or a word.
  void add(std::string_view credential);
  /// Matches whole words, and credentials that were truncated with an ellipsis.
  Masks find(std::string_view text) const;

 private:
  /// The length of the credential at the start of the text, or 0.
  std::size_t length_at(std::string_view text) const;

  std::set<std::string, std::less<>> variants_;
};

}  // namespace pinproof::reports
