#include "contract/lint.hpp"

#include <algorithm>
#include <memory>
#include <string>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "cli/commands.hpp"
#include "contract/load.hpp"
#include "formats/text.hpp"
#include "reports/result.hpp"

namespace pinproof::cli {
namespace {

struct LintOptions {
  std::string contract;
  bool strict = false;
};

int run_lint(const LintOptions& options) {
  const auto findings = lint(load_contract(options.contract));
  for (const auto& finding : findings) fmt::print("{}\n\n", finding.text());
  const std::size_t errors = std::ranges::count(findings, LintFinding::Level::error, &LintFinding::level);
  fmt::print("{}: {}, {}\n", options.contract, counted(errors, "error"), counted(findings.size() - errors, "warning"));
  const bool fails = options.strict ? !findings.empty() : errors > 0;
  return static_cast<int>(fails ? reports::Outcome::violations : reports::Outcome::conforms);
}

}  // namespace

Run declare_lint(CLI::App& command) {
  const auto options = std::make_shared<LintOptions>();
  command.add_option("contract", options->contract, "A built-in suite's name, or a contract's path")->required();
  command.add_flag("--strict", options->strict, "Fail on warnings too");
  command.footer("Example:\n  pinproof lint api.yaml --strict");
  return [options] { return run_lint(*options); };
}

}  // namespace pinproof::cli
