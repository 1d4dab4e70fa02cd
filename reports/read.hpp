#pragma once

#include <string_view>

#include "reports/result.hpp"

namespace pinproof {
class Node;
}

namespace pinproof::reports {

constexpr int json_report_version = 1;

/// Reads what `write_json` wrote, passing over fields that it does not know. Throws InputError.
Report read_report(const Node& document);

/// Throws InputError unless the document has `pinproof_KIND: VERSION`.
void require_format(const Node& document, std::string_view kind, int version);

}  // namespace pinproof::reports
