#pragma once

#include <cstdint>
#include <functional>
#include <set>

namespace pinproof::inference {

/// Whether the version with this number is served. Each call may cost a request.
using IsServed = std::function<bool(std::int64_t)>;

/// Binary search from `served` toward `unserved`, which may be smaller. Returns the last number that is served.
std::int64_t last_served_between(const IsServed& is_served, std::int64_t served, std::int64_t unserved);

struct ScanResult {
  std::set<std::int64_t> served;
  /// Some numbers in a long run were assumed to be served, without a request.
  bool has_untried = false;
  /// The target seems to serve every number, so `served` has only the starting numbers.
  bool is_endless = false;
};

/// Walks up and down from each start, never below 0, until `gap` numbers in a row are not served.
ScanResult scan(const IsServed& is_served, const std::set<std::int64_t>& starts, int gap);

}  // namespace pinproof::inference
