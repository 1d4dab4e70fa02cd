#include <algorithm>
#include <memory>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/credentials.hpp"
#include "cli/flags.hpp"
#include "cli/io.hpp"
#include "cli/keys.hpp"
#include "cli/output.hpp"
#include "cli/overwrite_guard.hpp"
#include "cli/target.hpp"
#include "contract/builtin.hpp"
#include "contract/load/load.hpp"
#include "drift/drift.hpp"
#include "formats/text/text.hpp"
#include "harness/harness.hpp"
#include "mockserver/service.hpp"
#include "reports/redaction/masking/mask.hpp"
#include "transport/http_server.hpp"

namespace pinproof::cli {
namespace {

struct CheckFlags {
  std::string contract;
  TargetFlags target;
  OutputOptions output;
  bool mock = false;
  std::optional<Instant> now;
  std::vector<std::string> faults;

  harness::Selection selection;
  std::string shard;
  std::vector<std::string> scenarios;
  std::vector<std::string> endpoints;
  std::string against;
  std::string policy;
  bool allow_writes = false;
  bool disposable = false;
  bool thorough = false;
  bool dry_run = false;
  std::optional<int> sunset_within_days;
};

harness::Selection selection_of(const CheckFlags& flags) {
  auto selection = flags.selection;
  if (flags.shard.empty()) return selection;
  constexpr std::int64_t most_shards = 10'000;
  const auto parts = split(flags.shard, '/');
  const auto index = parse_digits(parts.front()).value_or(0);
  const auto count = parts.size() == 2 ? parse_digits(parts.back()).value_or(0) : 0;
  if (index < 1 || index > count || count > most_shards) {
    throw InputError(fmt::format("--shard {} is not I/N with I from 1 to N, as in --shard 2/4", flags.shard));
  }
  selection.shard = static_cast<int>(index);
  selection.shards = static_cast<int>(count);
  return selection;
}

/// A suite with no versions is about any API at all, so its example routes are sought only in the mock.
Contract contract_to_check(const CheckFlags& flags) {
  auto contract = load_contract(flags.contract);
  if (flags.mock || contract.is_versioned() || std::ranges::count(suite_names(), flags.contract) == 0) return contract;
  if (flags.endpoints.empty()) {
    throw InputError(fmt::format("{} checks the routes that you name; add --route PATH...", flags.contract));
  }
  return parse_contract(flags.contract, "pinproof: 1\nextends: " + flags.contract);
}

void add_comparison(const CheckFlags& flags, const Contract& contract, harness::Options& options) {
  if (flags.against.empty()) return;
  const bool suite_has_policy = std::ranges::count(compat::policy_names(), contract.suite) > 0;
  const auto own_policy = suite_has_policy ? contract.suite : std::string(compat::default_policy);
  auto snapshot = drift::read_snapshot(load_document(flags.against));
  drift::compare_with(std::move(snapshot), compat::load_policy(flags.policy.empty() ? own_policy : flags.policy),
                      options);
}

/// The mock in this process, with the target's flags pointed at it.
class OwnMock {
 public:
  OwnMock(const std::shared_ptr<const Contract>& contract, CheckFlags& flags)
      : service_(contract, options_of(*contract, flags)), server_(service_, {}) {
    flags.target.url = server_.url();
    flags.target.network.proxy = "";
    flags.target.keys.clear();
    for (const auto& [name, secret] : service_.credentials()) {
      flags.target.keys.push_back(fmt::format("{}={}", name, secret));
    }
    flags.disposable = true;
  }

 private:
  static mock::ServiceOptions options_of(const Contract& contract, const CheckFlags& flags) {
    mock::ServiceOptions options{.faults = flags.faults};
    options.now = flags.now;
    for (const auto& [name, secret] : keys_from_flags(contract, flags.target.keys)) {
      options.keys.push_back({name, secret});
    }
    return options;
  }

  mock::Service service_;
  transport::HttpServer server_;
};

int print_rehearsal(const Contract& contract, harness::Options options) {
  // No secret is in the requests to begin with, so none can be printed.
  for (auto& [name, secret] : options.target.keys) secret = key_variable(name);
  options.target.headers.clear();
  const auto requests = harness::rehearse(contract, options);
  std::string_view last_id;
  for (const auto& [id, request] : requests) {
    if (id != last_id) print_to(stdout, fmt::format("{}\n", id));
    last_id = id;
    std::string line = fmt::format("  {} {}", request.method, reports::mask_credentials(request.target));
    for (const auto& [name, value] : request.headers.lines) {
      const bool is_credential =
          reports::is_sensitive_header(name) || (contract.auth && equal_ignoring_case(name, contract.auth->name));
      if (!is_credential && (name != "Accept" || value != "application/json")) {
        line += fmt::format("  [{}: {}]", name, value);
      }
    }
    print_to(stdout, fmt::format("{}\n", line));
  }
  print_to(stdout,
           fmt::format(
               "\n{}, none sent. A real run first reads each route once or twice to find ids, and follows links.{}\n",
               counted(requests.size(), "request"),
               options.allow_writes ? " It also creates any parent records, and reads each new record back." : ""));
  return 0;
}

int run_check(CheckFlags flags) {
  OverwriteGuard guard(outputs_of(flags.output));
  guard.protect(flags.target);
  auto loaded = contract_to_check(flags);
  add_get_endpoints(loaded, flags.endpoints, "--route");
  const auto contract = std::make_shared<const Contract>(std::move(loaded));
  if (contract->endpoints.empty() && contract->scenarios.empty() && flags.scenarios.empty()) {
    throw InputError(
        fmt::format("{} has no routes to check; add some under `routes`, or with --route PATH", contract->name));
  }
  std::optional<OwnMock> own_mock;
  if (flags.mock) own_mock.emplace(contract, flags);

  auto [options, network, secrets, curl_options] = deployment_from(flags.target, *contract);
  options.selection = selection_of(flags);
  options.scenarios = flags.scenarios;
  add_comparison(flags, *contract, options);
  options.allow_writes = flags.allow_writes;
  options.disposable = flags.disposable;
  options.owns_target = flags.mock;
  options.thorough = flags.thorough;
  options.sunset_within_days = flags.sunset_within_days;
  if (flags.dry_run) return print_rehearsal(*contract, options);

  reports::Report report;
  {
    Progress progress;
    options.on_progress = [&](std::size_t done, std::size_t total) { progress.update(done, total); };
    report = harness::check(*contract, options, harness::network(network));
  }
  add_scenario_secrets(secrets, report, *contract);
  const auto& selection = options.selection;
  if (!selection.only.empty() || !selection.skip.empty() || selection.shards > 1) {
    flags.output.coverage = reports::Coverage::part;
  }
  const int status = publish(std::move(report), flags.output, secrets, curl_options);
  return interrupted_status().value_or(status);
}

void add_choice_flags(CLI::App& command, CheckFlags& flags) {
  add_repeated_flag(command, "--only", flags.selection.only, "GLOB", "Run just the checks whose ids match");
  add_repeated_flag(command, "--skip", flags.selection.skip, "GLOB", "Leave out the checks whose ids match");
  command.add_option("--shard", flags.shard, "Run one part of the checks")->type_name("I/N");
  add_repeated_flag(command, "--scenarios", flags.scenarios, "PATH", "A file or folder of your own scenarios");
  add_endpoint_flag(command, flags.endpoints, "GET routes to check besides the contract's");
  auto* against = command.add_option("--against", flags.against, "Also fail on what has broken since this snapshot")
                      ->type_name("SNAPSHOT");
  command.add_option("--policy", flags.policy, "What counts as broken; by default what the contract's suite says")
      ->type_name("POLICY")
      ->needs(against);
  auto* writes = command.add_flag("--allow-writes", flags.allow_writes, "Also create records, and delete them again");
  command
      .add_flag("--disposable", flags.disposable,
                "With --allow-writes, also create what cannot be deleted, and below others' records")
      ->needs(writes);
  command.add_flag("--thorough", flags.thorough, "Try every version of a long range, not a sample");
  within(0, 36500,
         command.add_option("--sunset-within", flags.sunset_within_days, "Warn of what goes within so many days"))
      ->type_name("DAYS");
  command.add_flag("--dry-run", flags.dry_run, "List the requests, and send none");
}

void add_own_mock_flags(CLI::App& command, CheckFlags& flags) {
  const std::string group = "Mock";
  auto* mock = command.add_flag("--mock", flags.mock, "Check the contract's own mock, in place of --url");
  mock->excludes("--url")->group(group);
  add_now_flag(command, flags.now, "Stop its clock at this date or time")->needs(mock)->group(group);
  add_repeated_flag(command, "--fault", flags.faults, "NAME", "Plant a fault in it; see `pinproof list faults`")
      ->needs(mock)
      ->group(group);
}

}  // namespace

Run declare_check(CLI::App& command) {
  auto flags = std::make_shared<CheckFlags>();
  add_contract_argument(command, flags->contract);
  add_choice_flags(command, *flags);
  add_target_flags(command, flags->target);
  add_own_mock_flags(command, *flags);
  add_output_options(command, flags->output);
  command.footer(
      "Examples:\n"
      "  pinproof check api.yaml --url https://staging.example.com --key default=$TOKEN\n"
      "  pinproof check layers --mock --fault not-found-after-sunset\n"
      "  pinproof check api.yaml --only 'deprecation/*' --report junit=pinproof.xml");
  return [flags] { return run_check(*flags); };
}

}  // namespace pinproof::cli
