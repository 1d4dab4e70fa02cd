#pragma once

#include "reports/redaction/redact.hpp"

namespace pinproof {
class Node;
}

namespace pinproof::reports {

/// Whether a run included every check. A partial run cannot show that all the checks matching a glob now pass.
enum class Coverage { whole, part };

/// The failures and warnings that a team already knows about and accepts.
struct Baseline {
  struct Entry {
    /// An id, or a glob over ids.
    std::string pattern;
    std::string reason;
  };
  std::vector<Entry> entries;

  /// Throws InputError.
  static Baseline read(const Node& document);
  /// As a YAML file.
  std::string text() const;
  /// Adds the entries of `other` whose patterns are new.
  void add(const Baseline& other);

  /// Marks exactly the listed failures and warnings as known, and records which entries now pass.
  void apply(Report& report, Coverage coverage) const;
  /// A copy without the entries that now pass, and with an entry for each new failure or warning.
  Baseline updated(const RedactedReport& report, Coverage coverage) const;
};

}  // namespace pinproof::reports
