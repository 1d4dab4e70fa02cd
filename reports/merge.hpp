#pragma once

#include "reports/result.hpp"

namespace pinproof::reports {

/// Merges the reports of a run. Results with the same id are combined: the worst status wins, and counts are added.
Report merge(std::vector<Report> parts);

}  // namespace pinproof::reports
