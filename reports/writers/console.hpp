#pragma once

#include <optional>
#include <string>

#include "reports/redaction/redact.hpp"

namespace pinproof::reports {

struct ConsoleStyle {
  bool colour = false;
  /// Lists every result, and leaves no failure out of the recap.
  bool verbose = false;
};

std::string write_console(const RedactedReport& report, ConsoleStyle style = {});

/// If one error is all that a report holds, the line to print in its place.
std::optional<std::string> sole_error(const RedactedReport& report);

}  // namespace pinproof::reports
