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
/// What went wrong, by scenario and status. Excused findings come first, then warnings, failures and errors.
std::vector<Group> problems_of(const Report& report);

/// Orders pass above skip, so that a check which ran somewhere counts as run: skip, pass, warn, error, fail.
int gravity_of(Status status);
/// The gravest status that is counted.
Status status_of(const Summary& summary);

}  // namespace pinproof::reports
