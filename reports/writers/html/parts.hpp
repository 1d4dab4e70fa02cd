#pragma once

#include "reports/result.hpp"
#include "reports/writers/html/markup.hpp"

namespace pinproof::reports {

// The larger parts of the page, each defined in its own file. A part is empty if the report has no data for it.

/// A table of endpoints and versions, with the worst status in each cell.
Html matrix_of(const Report& report);
/// Each declared removal, from its announcement to its sunset.
Html timeline_of(const Report& report);
/// The filters and the results, which expand to show their evidence.
Html results_of(const Report& report);

}  // namespace pinproof::reports
