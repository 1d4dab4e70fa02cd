#include <cstdio>
#include <memory>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/flags.hpp"
#include "cli/io.hpp"
#include "cli/output.hpp"
#include "cli/overwrite_guard.hpp"
#include "cli/target.hpp"
#include "contract/load/load.hpp"
#include "drift/drift.hpp"
#include "formats/text/text.hpp"

namespace pinproof::cli {
namespace {

struct SnapshotFlags {
  std::string contract;
  std::string output;
  bool thorough = false;
  TargetFlags target;
};

int run_snapshot(const SnapshotFlags& flags) {
  OverwriteGuard guard({{"the snapshot", flags.output}});
  const auto contract = load_contract(flags.contract);
  guard.protect_scenarios(contract);
  guard.protect(flags.target);
  require_writable(flags.output);
  auto deployment = deployment_from(flags.target, contract);
  deployment.options.thorough = flags.thorough;
  auto [snapshot, report] = drift::take_snapshot(contract, deployment.options, harness::network(deployment.network));
  if (!snapshot) return interrupted_status().value_or(publish(std::move(report), {}, deployment.secrets));

  write_output(flags.output, drift::format_snapshot(*snapshot));
  const auto sealed = reports::redact(report, deployment.secrets);
  for (const auto& note : sealed->notes) fmt::print(stderr, "note: {}\n", note);
  fmt::print(stderr, "Recorded {} from {} to {} in {}.\n", counted(snapshot->answers.size(), "answer"), snapshot->floor,
             snapshot->current, counted(report.requests, "request"));
  return 0;
}

}  // namespace

Run declare_snapshot(CLI::App& command) {
  auto flags = std::make_shared<SnapshotFlags>();
  add_contract_argument(command, flags->contract);
  command.add_option("-o,--output", flags->output, "Where to write it; - is standard output")
      ->type_name("FILE")
      ->required();
  command.add_flag("--thorough", flags->thorough, "Record every version of a long range, not a sample");
  add_target_flags(command, flags->target);
  command.footer(
      "Examples:\n"
      "  pinproof snapshot api.yaml --url https://api.example.com -o production.json\n"
      "  pinproof check api.yaml --url https://staging.example.com --against production.json");
  return [flags] { return run_snapshot(*flags); };
}

}  // namespace pinproof::cli
