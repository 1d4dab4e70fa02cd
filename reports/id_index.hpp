#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "reports/result.hpp"

namespace pinproof::reports {

/// Finds results by an id or a glob, trying only the ids that start as it does.
class IdIndex {
 public:
  explicit IdIndex(const std::vector<Result>& results);

  struct Match {
    /// Among the results.
    std::size_t position;
    /// The pattern is the id itself.
    bool is_exact;
  };
  /// The pattern may have an id's methods in lower case. A result that matches in both spellings comes twice.
  std::vector<Match> find(std::string_view pattern) const;

 private:
  /// Sorted, each with its result's position.
  std::vector<std::pair<std::string, std::size_t>> spellings_;
};

}  // namespace pinproof::reports
