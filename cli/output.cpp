#include "cli/output.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "cli/io.hpp"
#include "formats/json/document.hpp"
#include "formats/text/error.hpp"
#include "formats/text/files.hpp"
#include "formats/text/text.hpp"
#include "reports/writers/console.hpp"
#include "reports/writers/writers.hpp"

namespace pinproof::cli {
namespace {

std::vector<std::string> report_formats() {
  std::vector<std::string> formats;
  for (const auto& writer : reports::writers()) formats.emplace_back(writer.format);
  return formats;
}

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
    if (!is_same_place(other.path, file.path)) continue;
    throw InputError(fmt::format("the {} and {} reports would both go to {}", other.format, file.format,
                                 file.path == standard_output ? "standard output" : file.path));
  }
  require_writable(file.path);
  options.reports.push_back(std::move(file));
}

reports::Bodies read_bodies_flag(const std::string& word) {
  const auto choices = bodies_choices();
  const auto found = std::ranges::find(choices, word);
  if (found == choices.end()) throw InputError(fmt::format("--bodies {}: expected {}", word, one_of(choices)));
  return static_cast<reports::Bodies>(found - choices.begin());
}

void require_no_report_at(const std::string& baseline, const OutputOptions& options) {
  for (const auto& file : options.reports) {
    if (!is_same_place(file.path, baseline)) continue;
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
  // Reading it keeps its reasons, and keeps a file that is no baseline from being overwritten.
  if (std::filesystem::is_regular_file(path) && !std::filesystem::is_empty(path)) add_baseline(path, options);
  options.new_baseline = path;
}

/// The entries are made from the sealed report, because their reasons quote the target.
void write_baseline(reports::Report& report, const OutputOptions& options,
                    const std::vector<reports::Secret>& secrets) {
  const auto sealed = redact(report, secrets, {}, options.bodies);
  const auto baseline = options.baseline.value_or(reports::Baseline{}).updated(sealed, options.coverage);
  write_file(options.new_baseline, baseline.text());
  baseline.apply(report, options.coverage);
  report.notes.push_back(
      fmt::format("{} now has {}", options.new_baseline, counted(baseline.entries.size(), "known failure")));
}

void print_console(const reports::RedactedReport& report, const OutputOptions& options) {
  if (const auto line = reports::sole_error(report)) return print_to(stderr, *line);
  const bool output_is_taken = std::ranges::count(options.reports, standard_output, &ReportFile::path) > 0;
  auto* const stream = output_is_taken || options.console_on_stderr ? stderr : stdout;
  const bool colour = is_terminal(stream) && environment_value("NO_COLOR").empty();
  print_to(stream, reports::write_console(report, {.colour = colour, .verbose = options.verbose}));
}

void write_report_file(const reports::RedactedReport& report, const ReportFile& file) {
  const auto writer = std::ranges::find(reports::writers(), file.format, &reports::Writer::format);
  write_output(file.path, writer->write(report));
}

}  // namespace

std::vector<std::string> bodies_choices() { return {"all", "failures", "none"}; }

void add_output_options(CLI::App& command, OutputOptions& options) {
  const auto add_reports = [&options](const std::vector<std::string>& arguments) {
    for (const auto& argument : arguments) add_report_file(argument, options);
  };
  const auto help = fmt::format("Also write {}; the path - is standard output", one_of(report_formats()));
  const std::string group = "Output";
  command.add_option_function<std::vector<std::string>>("--report", add_reports, help)
      ->type_name("FORMAT=PATH")
      ->allow_extra_args(false)
      ->group(group);
  const auto take_bodies = [&options](const std::string& word) { options.bodies = read_bodies_flag(word); };
  command
      .add_option_function<std::string>("--bodies", take_bodies,
                                        "The response bodies that reports hold: all (the default), failures or none")
      ->type_name("WHICH")
      ->group(group);
  const auto add_file_option = [&](const char* name, auto take, const char* description) {
    const auto callback = [take, &options](const std::string& path) { take(path, options); };
    command.add_option_function<std::string>(name, callback, description)->type_name("FILE")->group(group);
  };
  add_file_option("--baseline", add_baseline, "Excuse the known failures that this file lists");
  add_file_option("--write-baseline", set_new_baseline, "List this run's failures there, and excuse them");
  command.add_flag("--strict", options.strict, "Fail on warnings too")->group(group);
  command.add_flag("-v,--verbose", options.verbose, "List every result")->group(group);
}

int publish(reports::Report report, const OutputOptions& options, const std::vector<reports::Secret>& secrets,
            const std::vector<std::string>& curl_options) {
  report.strict = report.strict || options.strict;
  if (!options.new_baseline.empty()) {
    write_baseline(report, options, secrets);
  } else if (options.baseline) {
    options.baseline->apply(report, options.coverage);
  }
  const auto sealed = reports::redact(std::move(report), secrets, curl_options, options.bodies);
  // Files first, so that they are written even if the console is a pipe that has been closed.
  for (const auto& file : options.reports) write_report_file(sealed, file);
  print_console(sealed, options);
  return static_cast<int>(reports::outcome_of(*sealed));
}

}  // namespace pinproof::cli
