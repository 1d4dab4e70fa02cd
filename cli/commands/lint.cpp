#include "contract/lint/lint.hpp"

#include <algorithm>
#include <memory>
#include <string>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/flags.hpp"
#include "cli/io.hpp"
#include "contract/load/load.hpp"
#include "formats/text/text.hpp"
#include "reports/result.hpp"

namespace pinproof::cli {
namespace {

struct LintOptions {
  std::string contract;
  bool strict = false;
};

int run_lint(const LintOptions& options) {
  // Each excerpt is sought from the start of its file, and nobody reads more than these.
  constexpr std::size_t most_excerpts = 50;
  const auto findings = lint(load_contract(options.contract));
  for (std::size_t i = 0; i < findings.size(); ++i) {
    print_to(stdout, fmt::format("{}\n", i < most_excerpts ? findings[i].text() + "\n" : findings[i].line()));
  }
  const std::size_t errors = std::ranges::count(findings, LintFinding::Level::error, &LintFinding::level);
  print_to(stdout, fmt::format("{}: {}, {}\n", options.contract, counted(errors, "error"),
                               counted(findings.size() - errors, "warning")));
  const bool fails = options.strict ? !findings.empty() : errors > 0;
  return static_cast<int>(fails ? reports::Outcome::violations : reports::Outcome::conforms);
}

}  // namespace

Run declare_lint(CLI::App& command) {
  const auto options = std::make_shared<LintOptions>();
  add_contract_argument(command, options->contract);
  command.add_flag("--strict", options->strict, "Fail on warnings too");
  command.footer("Example:\n  pinproof lint api.yaml --strict");
  return [options] { return run_lint(*options); };
}

}  // namespace pinproof::cli
