#pragma once

#include <cstdint>
#include <functional>
#include <set>

namespace pinproof::inference {

/// Whether the version with this number is served. Each call may cost a request.
using IsServed = std::function<bool(std::int64_t)>;

/// Between a number that is served and one that is not, on either side of it: the last that is.
std::int64_t edge_between(const IsServed& is_served, std::int64_t served, std::int64_t unserved);

struct Scanned {
  std::set<std::int64_t> served;
  /// Some of a long run were not tried.
  bool has_untried = false;
  /// The run has no end, so it says nothing, and `served` has only the starts.
  bool is_endless = false;
};

/// Walks up and down from each start, never below 0, until `gap` numbers in a row are not served.
Scanned scan(const IsServed& is_served, const std::set<std::int64_t>& starts, int gap);

}  // namespace pinproof::inference
