#pragma once

#include <utility>

#include "reports/result.hpp"

namespace pinproof::reports {

/// Finds results by an id or a glob. Only ids with the same literal prefix are compared.
class IdIndex {
 public:
  explicit IdIndex(const std::vector<Result>& results);

  struct Match {
    /// The index in `results`.
    std::size_t position;
    /// The pattern is the id itself.
    bool is_exact;
  };
  /// The pattern may write HTTP methods in lower case. A result that matches in both forms is returned twice.
  std::vector<Match> find(std::string_view pattern) const;

 private:
  /// Sorted, each with its result's position.
  std::vector<std::pair<std::string, std::size_t>> variants_;
};

}  // namespace pinproof::reports
