#pragma once

#include <vector>

#include "reports/result.hpp"

namespace pinproof::reports {

/// One report from the parts of a run. Results with the same id become one, of the worst status and summed counts.
Report merge(std::vector<Report> parts);

}  // namespace pinproof::reports
