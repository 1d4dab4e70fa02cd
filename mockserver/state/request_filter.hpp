#pragma once

#include <string>

#include "mockserver/state/journal.hpp"

namespace pinproof::mock {

/// Picks requests, in the journal or as they come. A part that is empty lets all through.
struct RequestFilter {
  std::string method;
  /// A glob over the decoded path, with any prefix and without the query.
  std::string path;
  std::string endpoint;
  std::string key;
  /// The one that is served.
  std::string version;

  /// Null unless a part has that name.
  std::string* part(std::string_view name);
  bool matches(const JournalEntry& request) const;
};

}  // namespace pinproof::mock
