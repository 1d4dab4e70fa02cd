#pragma once

#include <span>
#include <string>
#include <string_view>

#include "reports/seal.hpp"

namespace pinproof::reports {

/// The version of the JSON report's format.
constexpr int json_report_version = 1;

// Each gives the whole text of a file, and is defined in the file of its format's name.
std::string write_json(const SealedReport& report);
std::string write_junit(const SealedReport& report);

struct Writer {
  /// As `--report` names it.
  std::string_view format;
  std::string (*write)(const SealedReport& report);
};
std::span<const Writer> writers();

}  // namespace pinproof::reports
