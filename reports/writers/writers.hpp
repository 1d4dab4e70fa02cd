#pragma once

#include <array>
#include <span>

#include "reports/redaction/redact.hpp"

namespace pinproof::reports {

// Each function returns the whole report, and is defined in the file or folder that has the format's name.
std::string write_json(const RedactedReport& report);
std::string write_junit(const RedactedReport& report);
std::string write_tap(const RedactedReport& report);
std::string write_sarif(const RedactedReport& report);
std::string write_markdown(const RedactedReport& report);
std::string write_html(const RedactedReport& report);

struct ConsoleStyle {
  bool colour = false;
  /// Lists every result, and shows the details of every failure.
  bool verbose = false;
};
std::string write_console(const RedactedReport& report, ConsoleStyle style = {});
/// If the report's only result is an error, the line to print instead of the report.
std::optional<std::string> single_error_line(const RedactedReport& report);

struct Writer {
  /// The name used in `--report`.
  std::string_view format;
  std::string (*write)(const RedactedReport& report);
};

/// The flag, its help, shell completion and the tests that every format must pass all use this table.
inline std::span<const Writer> writers() {
  static constexpr std::array all{
      Writer{"json", write_json},   Writer{"junit", write_junit},       Writer{"tap", write_tap},
      Writer{"sarif", write_sarif}, Writer{"markdown", write_markdown}, Writer{"html", write_html},
  };
  return all;
}

}  // namespace pinproof::reports
