#pragma once

#include "cli/arguments/command.hpp"
#include "reports/baseline.hpp"

namespace pinproof::cli {

/// One `--report FORMAT=PATH`. The path "-" is standard output.
struct ReportFile {
  std::string format;
  std::string path;
};

/// The flags of every subcommand that produces a report.
struct OutputOptions {
  std::vector<ReportFile> reports;
  reports::Bodies bodies = reports::Bodies::all;
  bool strict = false;
  bool verbose = false;
  /// Set when standard output belongs to a child process.
  bool console_on_stderr = false;
  std::optional<reports::Baseline> baseline;
  /// The path from `--write-baseline`, or empty.
  std::string new_baseline;
  /// Partial when the user selected only some of the checks.
  reports::Coverage coverage = reports::Coverage::whole;
};

/// The flags for reports and baselines, each of which requires the flag `needs`, if given. Their files are checked
/// during parsing, so that a wrong path fails before any work is done.
void add_report_flags(Command& command, OutputOptions& options, const std::string& needs = "");
/// The report flags and `--verbose`, in a section of their own.
void add_output_flags(Command& command, OutputOptions& options);

/// Redacts the report, writes the report files, prints the summary, and returns the exit status.
int publish(reports::Report report, const OutputOptions& options, const std::vector<reports::Secret>& secrets = {},
            const Words& curl_options = {});

}  // namespace pinproof::cli
