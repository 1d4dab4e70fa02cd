#pragma once

#include <optional>
#include <string>
#include <vector>

#include "reports/baseline.hpp"
#include "reports/redaction/redact.hpp"
#include "reports/result.hpp"

namespace CLI {
class App;
}

namespace pinproof::cli {

/// One `--report FORMAT=PATH`. The path "-" is standard output.
struct ReportFile {
  std::string format;
  std::string path;
};

/// What every subcommand that gives a verdict lets the user choose.
struct OutputOptions {
  std::vector<ReportFile> reports;
  reports::Bodies bodies = reports::Bodies::all;
  bool strict = false;
  bool verbose = false;
  /// The subcommand sets this when standard output belongs to a command that it ran.
  bool console_on_stderr = false;
  std::optional<reports::Baseline> baseline;
  /// Where to write a baseline. Empty for nowhere.
  std::string new_baseline;
  /// The subcommand sets this when it was told to run only some of its checks.
  reports::Coverage coverage = reports::Coverage::whole;
};

/// The values of `--bodies`, in the order of reports::Bodies.
std::vector<std::string> bodies_choices();

/// Declares the flags. Parsing them throws InputError for a file that cannot be used, so no work is wasted.
void add_output_options(CLI::App& command, OutputOptions& options);

/// Seals the report, prints it, writes the files that were asked for, and gives the exit status.
int publish(reports::Report report, const OutputOptions& options, const std::vector<reports::Secret>& secrets = {},
            const std::vector<std::string>& curl_options = {});

}  // namespace pinproof::cli
