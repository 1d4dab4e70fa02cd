#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>

#include "reports/redaction/redact.hpp"

namespace pinproof::reports {

// Each gives the whole text of a file, and is defined in the file or folder of its format's name.
std::string write_json(const RedactedReport& report);
std::string write_junit(const RedactedReport& report);
std::string write_tap(const RedactedReport& report);
std::string write_sarif(const RedactedReport& report);
std::string write_markdown(const RedactedReport& report);
std::string write_html(const RedactedReport& report);

struct Writer {
  /// As `--report` names it.
  std::string_view format;
  std::string (*write)(const RedactedReport& report);
};

/// The flag, its help, shell completion and the tests that every format must pass all follow from this table.
inline std::span<const Writer> writers() {
  static constexpr std::array all{
      Writer{"json", write_json},   Writer{"junit", write_junit},       Writer{"tap", write_tap},
      Writer{"sarif", write_sarif}, Writer{"markdown", write_markdown}, Writer{"html", write_html},
  };
  return all;
}

}  // namespace pinproof::reports
