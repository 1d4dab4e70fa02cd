#pragma once

#include "reports/result.hpp"

namespace pinproof {
class Node;
}

namespace pinproof::reports {

constexpr int json_report_version = 1;

/// Reads a JSON report, and ignores unknown fields. Throws InputError.
Report read_report(const Node& document);

/// Throws InputError unless the document has `pinproof_KIND: VERSION`.
void require_format(const Node& document, std::string_view kind, int version);

}  // namespace pinproof::reports
