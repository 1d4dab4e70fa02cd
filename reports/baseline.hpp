#pragma once

#include <string>
#include <vector>

#include "reports/redaction/redact.hpp"
#include "reports/result.hpp"

namespace pinproof {
class Node;
}

namespace pinproof::reports {

/// Whether a run held all of its checks. A part cannot show that all which a glob stands for now passes.
enum class Coverage { whole, part };

/// The failures and warnings that a team knows of and lives with.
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
  /// Takes in the entries of another whose patterns are new.
  void add(const Baseline& other);

  /// Excuses the findings that it lists and no others, and tells the report which entries now pass.
  void apply(Report& report, Coverage coverage) const;
  /// Without the entries that now pass, and with one for each finding that it did not list.
  Baseline updated(const RedactedReport& report, Coverage coverage) const;
};

}  // namespace pinproof::reports
