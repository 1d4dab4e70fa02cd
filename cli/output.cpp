#include "cli/output.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <string_view>
#include <system_error>
#include <utility>

#include <CLI/CLI.hpp>
#include <fmt/core.h>
#include <unistd.h>

#include "formats/document.hpp"
#include "formats/error.hpp"
#include "formats/files.hpp"
#include "formats/text.hpp"
#include "reports/console.hpp"
#include "reports/writers.hpp"

namespace pinproof::cli {
namespace {

constexpr std::string_view standard_output = "-";

std::string_view environment_value(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

bool is_terminal(std::FILE* stream) { return isatty(fileno(stream)) == 1 && environment_value("TERM") != "dumb"; }

std::vector<std::string> report_formats() {
  std::vector<std::string> formats;
  for (const auto& writer : reports::writers()) formats.emplace_back(writer.format);
  return formats;
}

/// Tries it without leaving a trace, since permissions alone do not tell.
void require_writable(const std::string& path) {
  namespace fs = std::filesystem;
  const auto refuse = [&](int code) {
    throw InputError(fmt::format("cannot write {}: {}", path, std::generic_category().message(code)));
  };
  std::error_code ignored;
  if (fs::is_directory(path, ignored) || path.ends_with('/')) refuse(EISDIR);
  // A device or a pipe, or a link such as /dev/fd/3, is not written by way of its folder.
  if (fs::is_other(path, ignored) || fs::is_symlink(path, ignored)) return;
  auto folder = fs::absolute(path).parent_path();
  while (!fs::exists(folder, ignored) && folder.has_relative_path()) folder = folder.parent_path();
  auto trial = (folder / ".pinproof-XXXXXX").string();
  const int descriptor = mkstemp(trial.data());
  if (descriptor < 0) refuse(errno);
  close(descriptor);
  fs::remove(trial, ignored);
}

bool is_same_place(const std::string& a, const std::string& b) {
  if (a == standard_output || b == standard_output) return a == b;
  std::error_code ignored;
  const auto resolved = [&](const std::string& path) {
    const auto absolute = std::filesystem::absolute(path);
    const auto canonical = std::filesystem::weakly_canonical(absolute, ignored);
    return canonical.empty() ? absolute : canonical;
  };
  return resolved(a) == resolved(b);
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
  if (file.path != standard_output) require_writable(file.path);
  options.reports.push_back(std::move(file));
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
  const auto baseline = options.baseline.value_or(reports::Baseline{}).updated(seal(report, secrets), options.coverage);
  write_file(options.new_baseline, baseline.text());
  baseline.apply(report, options.coverage);
  report.notes.push_back(
      fmt::format("{} now has {}", options.new_baseline, counted(baseline.entries.size(), "known failure")));
}

void print_to(std::FILE* stream, std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stream) != text.size() || std::fflush(stream) != 0) {
    throw InputError("cannot print the report: " + std::generic_category().message(errno));
  }
}

void print_console(const reports::SealedReport& report, const OutputOptions& options) {
  if (const auto line = reports::sole_error(report)) return print_to(stderr, *line);
  const bool output_is_taken = std::ranges::count(options.reports, standard_output, &ReportFile::path) > 0;
  auto* const stream = output_is_taken || options.console_on_stderr ? stderr : stdout;
  const bool colour = is_terminal(stream) && environment_value("NO_COLOR").empty();
  print_to(stream, reports::write_console(report, {.colour = colour, .verbose = options.verbose}));
}

void write_report_file(const reports::SealedReport& report, const ReportFile& file) {
  const auto text = std::ranges::find(reports::writers(), file.format, &reports::Writer::format)->write(report);
  if (file.path == standard_output) {
    print_to(stdout, text);
  } else {
    write_file(file.path, text);
  }
}

}  // namespace

void add_output_options(CLI::App& command, OutputOptions& options) {
  const auto add_reports = [&options](const std::vector<std::string>& arguments) {
    for (const auto& argument : arguments) add_report_file(argument, options);
  };
  const auto help = fmt::format("Also write {}; the path - is standard output", one_of(report_formats()));
  const std::string group = "Output";
  command.add_option_function<std::vector<std::string>>("--report", add_reports, help)
      ->option_text("FORMAT=PATH ...")
      ->allow_extra_args(false)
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
  const auto sealed = reports::seal(std::move(report), secrets, curl_options);
  // Files first, so that they are written even if the console is a pipe that has been closed.
  for (const auto& file : options.reports) write_report_file(sealed, file);
  print_console(sealed, options);
  return static_cast<int>(reports::outcome_of(*sealed));
}

Progress::Progress() : on_terminal_(is_terminal(stderr)) {}

Progress::~Progress() {
  if (drawn_) std::fputs("\r\x1b[K", stderr);
}

void Progress::update(std::size_t done, std::size_t total) {
  if (!on_terminal_ || total == 0) return;
  const auto now = std::chrono::steady_clock::now();
  if (now < next_drawing_) return;
  next_drawing_ = now + std::chrono::milliseconds(80);
  constexpr std::size_t width = 24;
  const std::string bar(std::min(done, total) * width / total, '=');
  std::fputs(fmt::format("\r[{:<{}}] {}/{}\x1b[K", bar, width, done, total).c_str(), stderr);
  drawn_ = true;
}

}  // namespace pinproof::cli
