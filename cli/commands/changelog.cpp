#include "contract/changes/changelog.hpp"

#include <memory>
#include <string>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/flags.hpp"
#include "cli/io.hpp"
#include "contract/load/load.hpp"

namespace pinproof::cli {
namespace {

struct ChangelogOptions {
  std::string contract;
  std::string from = "floor";
  std::string to = "current";
};

int run_changelog(const ChangelogOptions& options) {
  const auto contract = load_contract(options.contract);
  const auto today = date_of(system_now());
  const auto from = version_named(options.from, "--from", contract.versions, today);
  const auto to = version_named(options.to, "--to", contract.versions, today);
  if (to < from) throw InputError(fmt::format("--from {} is newer than --to {}: swap them", from.text, to.text));
  print_to(stdout, changelog(contract, from, to));
  return 0;
}

}  // namespace

Run declare_changelog(CLI::App& command) {
  const auto options = std::make_shared<ChangelogOptions>();
  add_contract_argument(command, options->contract);
  command.add_option("--from", options->from, "The version that a client is on; by default the oldest")
      ->type_name("VERSION");
  command.add_option("--to", options->to, "The version that it moves to; by default the newest")->type_name("VERSION");
  command.footer("Example:\n  pinproof changelog openstack --from 1.11 --to 1.14");
  return [options] { return run_changelog(*options); };
}

}  // namespace pinproof::cli
