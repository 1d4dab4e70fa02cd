#pragma once

#include <string_view>

#include "reports/redaction/masking/mask.hpp"

namespace pinproof::reports {

enum class QuotedValues { credentials, all };

/// The values that a message quotes from a body. A message does that as a JSON Pointer, a verb, and JSON:
/// `/password is "x", not "y"`. The pointer tells whether they are credentials, however short they are.
Masks find_quoted_values(std::string_view message, QuotedValues which);

}  // namespace pinproof::reports
