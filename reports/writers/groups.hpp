#pragma once

#include "reports/result.hpp"

namespace pinproof::reports {

/// Results that have something in common. The pointers refer to a report.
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

/// People read a page from the top, but see the bottom of terminal output first.
enum class Order { worst_first, worst_last };
/// The errors, failures, warnings and known failures, by scenario.
std::vector<Group> problems_of(const Report& report, Order order);

}  // namespace pinproof::reports
