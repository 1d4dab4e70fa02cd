#pragma once

#include <span>
#include <string>
#include <string_view>

#include "reports/seal.hpp"

namespace pinproof::reports {

// Each gives the whole text of a file, and is defined in the file or folder of its format's name.
std::string write_json(const SealedReport& report);
std::string write_junit(const SealedReport& report);
std::string write_tap(const SealedReport& report);
std::string write_sarif(const SealedReport& report);
std::string write_markdown(const SealedReport& report);
std::string write_html(const SealedReport& report);

struct Writer {
  /// As `--report` names it.
  std::string_view format;
  std::string (*write)(const SealedReport& report);
};
std::span<const Writer> writers();

}  // namespace pinproof::reports
