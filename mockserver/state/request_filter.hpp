#pragma once

#include <string>

#include "mockserver/state/journal.hpp"

namespace pinproof::mock {

/// Matches requests, in the journal or as they arrive. An empty part matches every request.
struct RequestFilter {
  std::string method;
  /// A glob over the decoded path, with any prefix and without the query.
  std::string path;
  std::string endpoint;
  std::string key;
  /// The version that is served.
  std::string version;

  /// Null if no part has that name.
  std::string* part(std::string_view name);
  bool matches(const JournalEntry& request) const;
};

}  // namespace pinproof::mock
