#pragma once

#include <string>
#include <vector>

#include "reports/result.hpp"

namespace pinproof::reports {

/// Results that have something in common. It points into a report.
struct Group {
  std::string name;
  std::vector<const Result*> results;
  Summary summary;
};

// Groups are in the order of their first results.

/// All results, by the first segment of their ids.
std::vector<Group> topics_of(const Report& report);
/// The skips, by reason.
std::vector<Group> skips_of(const Report& report);

/// A page is read from its top, and a terminal from its bottom.
enum class Order { gravest_first, gravest_last };
/// The errors, failures, warnings and excused findings, by scenario.
std::vector<Group> problems_of(const Report& report, Order order);

}  // namespace pinproof::reports
