#pragma once

#include "reports/result.hpp"
#include "reports/writers/html/markup.hpp"

namespace pinproof::reports {

// The larger parts of the page, each in the file of its name. One is empty if the report has nothing for it.

/// Routes by versions, with the gravest status in each cell.
Html matrix_of(const Report& report);
/// Each declared removal, from its announcement to its sunset.
Html timeline_of(const Report& report);
/// The filters and the results, each of which unfolds to its evidence.
Html results_of(const Report& report);

}  // namespace pinproof::reports
