#include <memory>
#include <utility>

#include "cli/commands/commands.hpp"
#include "cli/output.hpp"
#include "cli/overwrite_guard.hpp"
#include "formats/document/document.hpp"
#include "formats/text/collect.hpp"
#include "reports/merge.hpp"
#include "reports/read.hpp"

namespace pinproof::cli {
namespace {

struct ReportFlags {
  Words files;
  OutputOptions output;
};

int run_report(const ReportFlags& flags) {
  OverwriteGuard guard(outputs_of(flags.output));
  auto parts = collect(flags.files, [&](const auto& file) { return reports::read_report(load_document(file)); });
  return publish(reports::merge(std::move(parts)), flags.output);
}

}  // namespace

Command report_command() {
  const auto flags = std::make_shared<ReportFlags>();
  Command command{.name = "report",
                  .summary = "Merge JSON reports, and convert them to other formats",
                  .usage = "FILE... [OPTIONS]",
                  .footer = R"(Examples:
  pinproof report run.json --report html=run.html
  pinproof report shard-*.json --baseline known.yaml --report junit=junit.xml)",
                  .run = [flags] { return run_report(*flags); }};
  command.add("FILE...", &flags->files, "Reports that were written with --report json=FILE", {.required = true});
  add_output_flags(command, flags->output);
  return command;
}

}  // namespace pinproof::cli
