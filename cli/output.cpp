#include "cli/output.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include <fmt/format.h>

#include "cli/io.hpp"
#include "formats/document/document.hpp"
#include "formats/text/collect.hpp"
#include "formats/text/environment.hpp"
#include "formats/text/error.hpp"
#include "formats/text/files.hpp"
#include "formats/text/text.hpp"
#include "reports/writers/writers.hpp"

namespace pinproof::cli {
namespace {

Words report_formats() { return names_of(reports::writers(), &reports::Writer::format); }

Words report_completions() {
  return collect(report_formats(), [](const std::string& format) { return format + '='; });
}

/// In the order of reports::Bodies.
Words bodies_choices() { return {"all", "failures", "none"}; }

void add_report_file(const std::string& argument, OutputOptions& options) {
  const auto equals = argument.find('=');
  if (equals == std::string::npos || equals + 1 == argument.size()) {
    throw InputError(fmt::format("--report {}: write FORMAT=PATH, as in json=report.json or json=-", argument));
  }
  ReportFile file{argument.substr(0, equals), argument.substr(equals + 1)};
  if (file.path == "/dev/stdout") file.path = standard_output;
  if (const auto formats = report_formats(); std::ranges::count(formats, file.format) == 0) {
    throw InputError(fmt::format("unknown report format '{}': {}", file.format, suggest(file.format, formats)));
  }
  for (const auto& other : options.reports) {
    if (!is_same_output(other.path, file.path)) continue;
    throw InputError(fmt::format("the {} and {} reports would both go to {}", other.format, file.format,
                                 file.path == standard_output ? "standard output" : file.path));
  }
  require_writable(file.path);
  options.reports.push_back(std::move(file));
}

void set_bodies(const std::string& word, OutputOptions& options) {
  const auto choices = bodies_choices();
  const auto found = std::ranges::find(choices, word);
  if (found == choices.end()) throw InputError(fmt::format("--bodies {}: expected {}", word, one_of(choices)));
  options.bodies = static_cast<reports::Bodies>(found - choices.begin());
}

void require_no_report_at(const std::string& baseline, const OutputOptions& options) {
  for (const auto& file : options.reports) {
    if (!is_same_output(file.path, baseline)) continue;
    throw InputError(fmt::format("the {} report would overwrite the baseline {}", file.format, baseline));
  }
}

void add_baseline(const std::string& path, OutputOptions& options) {
  require_no_report_at(path, options);
  if (!options.baseline) options.baseline.emplace();
  options.baseline->add(reports::Baseline::read(load_document(path)));
}

void set_new_baseline(const std::string& path, OutputOptions& options) {
  if (path.empty() || path == standard_output) throw InputError("--write-baseline needs the name of a file");
  require_no_report_at(path, options);
  require_writable(path);
  // Reading the existing file preserves its reasons, and fails if the file is not a baseline.
  if (std::filesystem::is_regular_file(path) && !std::filesystem::is_empty(path)) add_baseline(path, options);
  options.new_baseline = path;
}

/// The entries are made from the redacted report, because their reasons quote responses.
void write_baseline(reports::Report& report, const OutputOptions& options,
                    const std::vector<reports::Secret>& secrets) {
  const auto redacted = redact(report, secrets, {}, options.bodies);
  const auto baseline = options.baseline.value_or(reports::Baseline{}).updated(redacted, options.coverage);
  write_file(options.new_baseline, baseline.text());
  baseline.apply(report, options.coverage);
  report.notes.push_back(
      fmt::format("{} now has {}", options.new_baseline, counted(baseline.entries.size(), "known failure")));
}

void print_console(const reports::RedactedReport& report, const OutputOptions& options) {
  if (const auto line = reports::single_error_line(report)) return print_to(stderr, *line);
  const bool output_is_taken = std::ranges::count(options.reports, standard_output, &ReportFile::path) > 0;
  auto* const stream = output_is_taken || options.console_on_stderr ? stderr : stdout;
  const bool colour = is_terminal(stream) && environment_variable("NO_COLOR").value_or("").empty();
  print_to(stream, reports::write_console(report, {.colour = colour, .verbose = options.verbose}));
}

void write_report_file(const reports::RedactedReport& report, const ReportFile& file) {
  const auto writer = std::ranges::find(reports::writers(), file.format, &reports::Writer::format);
  write_output(file.path, writer->write(report));
}

}  // namespace

void add_report_flags(Command& command, OutputOptions& options, const std::string& needs) {
  const auto handler = [&options](auto set) {
    return [set, &options](const std::string& value) { set(value, options); };
  };
  command.add("--report FORMAT=PATH", handler(add_report_file),
              fmt::format("Write a report as {}; use - as PATH for standard output", one_of(report_formats())),
              {.repeats = true, .needs = needs, .completions = report_completions});
  command.add("--bodies WHICH", handler(set_bodies),
              "The response bodies to include in reports: all, failures or none (default: all)",
              {.needs = needs, .completions = bodies_choices});
  command.add("--baseline FILE", handler(add_baseline), "Accept the known failures listed in this file",
              {.needs = needs});
  command.add("--write-baseline FILE", handler(set_new_baseline),
              "Write this run's failures to a baseline file, and accept them", {.needs = needs});
  command.add("--strict", &options.strict, "Fail on warnings too", {.needs = needs});
}

void add_output_flags(Command& command, OutputOptions& options) {
  command.section = "Output";
  add_report_flags(command, options);
  command.add("-v, --verbose", &options.verbose, "List every result");
}

int publish(reports::Report report, const OutputOptions& options, const std::vector<reports::Secret>& secrets,
            const Words& curl_options) {
  report.strict = report.strict || options.strict;
  if (!options.new_baseline.empty()) {
    write_baseline(report, options, secrets);
  } else if (options.baseline) {
    options.baseline->apply(report, options.coverage);
  }
  const auto redacted = reports::redact(std::move(report), secrets, curl_options, options.bodies);
  // Files first, so that they are written even if the console is a pipe that has been closed.
  for (const auto& file : options.reports) write_report_file(redacted, file);
  print_console(redacted, options);
  return static_cast<int>(reports::outcome_of(*redacted));
}

}  // namespace pinproof::cli
