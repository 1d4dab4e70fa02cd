#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <CLI/CLI.hpp>

#include "cli/commands/commands.hpp"
#include "cli/output.hpp"
#include "cli/overwrite_guard.hpp"
#include "formats/json/document.hpp"
#include "reports/merge.hpp"
#include "reports/read.hpp"

namespace pinproof::cli {
namespace {

struct ReportArguments {
  std::vector<std::string> files;
  OutputOptions output;
};

int run_report(const ReportArguments& arguments) {
  OverwriteGuard guard(outputs_of(arguments.output));
  std::vector<reports::Report> parts;
  parts.reserve(arguments.files.size());
  for (const auto& file : arguments.files) parts.push_back(reports::read_report(load_document(file)));
  return publish(reports::merge(std::move(parts)), arguments.output);
}

}  // namespace

Run declare_report(CLI::App& command) {
  auto arguments = std::make_shared<ReportArguments>();
  command.add_option("FILE", arguments->files, "Reports written by --report json=FILE")->required();
  add_output_options(command, arguments->output);
  command.footer(R"(Examples:
  pinproof report run.json --report html=run.html
  pinproof report shard-*.json --baseline known.yaml --report junit=junit.xml)");
  return [arguments] { return run_report(*arguments); };
}

}  // namespace pinproof::cli
