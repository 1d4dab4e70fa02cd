#include <algorithm>
#include <memory>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/keys.hpp"
#include "cli/output.hpp"
#include "cli/target.hpp"
#include "contract/builtin.hpp"
#include "contract/load.hpp"
#include "formats/text.hpp"
#include "harness/harness.hpp"
#include "harness/snapshot/drift.hpp"
#include "mockserver/http_server.hpp"
#include "mockserver/service.hpp"

namespace pinproof::cli {
namespace {

struct CheckFlags {
  std::string contract;
  TargetFlags target;
  OutputOptions output;
  bool mock = false;
  std::string now;
  std::vector<std::string> faults;

  harness::Selection selection;
  std::string shard;
  std::vector<std::string> scenarios;
  std::vector<std::string> routes;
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
  if (flags.routes.empty()) {
    throw InputError(fmt::format("{} checks the routes that you name; add --route PATH...", flags.contract));
  }
  return parse_contract(flags.contract, "pinproof: 1\nextends: " + flags.contract);
}

void add_routes(Contract& contract, const std::vector<std::string>& targets) {
  for (const auto& target : targets) {
    if (!target.starts_with('/')) {
      throw InputError(fmt::format("--route {} is not a path: it starts with a slash", target));
    }
    Route route{.method = "GET",
                .path = {percent_decode(path_of(target))},
                .query = parse_query(query_of(target)),
                .needs_key = contract.auth.has_value()};
    route.name = "GET " + route.path.text;
    if (contract.route(route.name) == nullptr) contract.routes.push_back(std::move(route));
  }
}

std::shared_ptr<const harness::Reference> reference_of(const CheckFlags& flags, const Contract& contract) {
  if (flags.against.empty()) return nullptr;
  const bool suite_has_policy = std::ranges::count(compat::policy_names(), contract.suite) > 0;
  const auto own_policy = suite_has_policy ? contract.suite : std::string(compat::default_policy);
  return std::make_shared<const harness::Reference>(
      harness::Reference{harness::read_snapshot(load_document(flags.against)),
                         compat::load_policy(flags.policy.empty() ? own_policy : flags.policy)});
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
    if (!flags.now.empty()) options.now = parse_instant(flags.now);
    if (!flags.now.empty() && !options.now) {
      throw InputError(fmt::format("--now {} is not a time; write 2026-08-01 or 2026-08-01T12:00:00Z", flags.now));
    }
    for (const auto& [name, secret] : keys_from_flags(contract, flags.target.keys)) {
      options.keys.push_back({name, secret});
    }
    return options;
  }

  mock::Service service_;
  mock::HttpServer server_;
};

int print_rehearsal(const Contract& contract, harness::Options options) {
  // No secret is in the requests to begin with, so none can be printed.
  for (auto& [name, secret] : options.target.keys) secret = key_variable(name);
  options.target.headers.clear();
  const auto requests = harness::rehearse(contract, options);
  std::string_view last_id;
  for (const auto& [id, request] : requests) {
    if (id != last_id) fmt::print("{}\n", id);
    last_id = id;
    std::string line = fmt::format("  {} {}", request.method, request.target);
    for (const auto& [name, value] : request.headers.lines) {
      const bool is_credential =
          reports::is_sensitive_header(name) || (contract.auth && equal_ignoring_case(name, contract.auth->name));
      if (!is_credential && (name != "Accept" || value != "application/json")) {
        line += fmt::format("  [{}: {}]", name, value);
      }
    }
    fmt::print("{}\n", line);
  }
  fmt::print("\n{}, none sent. A real run first reads each route once or twice to find ids, and follows links.\n",
             counted(requests.size(), "request"));
  return 0;
}

/// A scenario may send a credential of its own, perhaps one that it captured.
void add_scenario_secrets(const reports::Report& report, std::vector<reports::Secret>& secrets,
                          const Contract& contract) {
  const auto is_known = [&](const Field& header) {
    const bool is_made_up = header.value.ends_with(harness::invalid_secret);
    const bool is_basic_key =
        contract.auth && contract.auth->kind == Auth::Kind::basic && header.name == contract.auth->name;
    return is_made_up || is_basic_key || std::ranges::any_of(secrets, [&](const reports::Secret& secret) {
             return header.value.ends_with(secret.value);
           });
  };
  for (const auto& result : report.results) {
    for (const auto& evidence : result.evidence) {
      if (!evidence.exchange) continue;
      for (const auto& header : evidence.exchange->request.headers.lines) {
        if (reports::is_sensitive_header(header.name) && !is_known(header)) secrets.push_back(header_secret(header));
      }
    }
  }
}

int run_check(CheckFlags flags) {
  auto loaded = contract_to_check(flags);
  add_routes(loaded, flags.routes);
  const auto contract = std::make_shared<const Contract>(std::move(loaded));
  if (contract->routes.empty() && contract->scenarios.empty() && flags.scenarios.empty()) {
    throw InputError(
        fmt::format("{} has no routes to check; add some under `routes`, or with --route PATH", contract->name));
  }
  std::optional<OwnMock> own_mock;
  if (flags.mock) own_mock.emplace(contract, flags);

  auto [options, network, secrets, curl_options] = deployment_from(flags.target, *contract);
  options.selection = selection_of(flags);
  options.scenarios = flags.scenarios;
  options.against = reference_of(flags, *contract);
  options.allow_writes = flags.allow_writes;
  options.disposable = flags.disposable;
  options.thorough = flags.thorough;
  options.sunset_within_days = flags.sunset_within_days;
  if (flags.dry_run) return print_rehearsal(*contract, options);

  reports::Report report;
  {
    Progress progress;
    options.on_progress = [&](std::size_t done, std::size_t total) { progress.update(done, total); };
    report = harness::check(*contract, options, harness::network(network));
  }
  add_scenario_secrets(report, secrets, *contract);
  const auto& selection = options.selection;
  if (!selection.only.empty() || !selection.skip.empty() || selection.shards > 1) {
    flags.output.coverage = reports::Coverage::part;
  }
  const int status = publish(std::move(report), flags.output, secrets, curl_options);
  return interrupted_status().value_or(status);
}

}  // namespace

Run declare_check(CLI::App& command) {
  auto flags = std::make_shared<CheckFlags>();
  const auto add_list = [&](const std::string& name, std::vector<std::string>& values, const std::string& type,
                            const std::string& help) {
    return command.add_option(name, values, help)->type_name(type)->allow_extra_args(false);
  };
  command.add_option("CONTRACT", flags->contract, "A built-in suite's name, or a contract's path")->required();
  add_list("--only", flags->selection.only, "GLOB", "Run just the checks whose ids match");
  add_list("--skip", flags->selection.skip, "GLOB", "Leave out the checks whose ids match");
  command.add_option("--shard", flags->shard, "Run one part of the checks")->type_name("I/N");
  add_list("--scenarios", flags->scenarios, "PATH", "A file or folder of your own scenarios");
  add_list("--route", flags->routes, "PATH", "A GET route to check besides the contract's")->allow_extra_args();
  auto* against = command.add_option("--against", flags->against, "Also fail on what has broken since this snapshot")
                      ->type_name("SNAPSHOT");
  command.add_option("--policy", flags->policy, "What counts as broken; by default, what the contract's suite says")
      ->type_name("POLICY")
      ->needs(against);
  auto* writes = command.add_flag("--allow-writes", flags->allow_writes, "Also create records, and delete them again");
  command.add_flag("--disposable", flags->disposable, "Also create what cannot be deleted")->needs(writes);
  command.add_flag("--thorough", flags->thorough, "Try every version of a long range, not a sample");
  command.add_option("--sunset-within", flags->sunset_within_days, "Warn of what goes within so many days")
      ->type_name("DAYS")
      ->check(CLI::Range(0, 36500).description(""));
  command.add_flag("--dry-run", flags->dry_run, "List the requests, and send none");

  add_target_flags(command, flags->target);
  auto* mock = command.add_flag("--mock", flags->mock, "Check the contract's own mock, started in this process")
                   ->excludes("--url")
                   ->group("Mock");
  command.add_option("--now", flags->now, "Stop the mock's clock at this time")
      ->type_name("TIME")
      ->needs(mock)
      ->group("Mock");
  add_list("--fault", flags->faults, "NAME", "Plant a fault in the mock")->needs(mock)->group("Mock");
  add_output_options(command, flags->output);
  command.footer(
      "Examples:\n"
      "  pinproof check api.yaml --url https://staging.example.com --key default=$TOKEN\n"
      "  pinproof check layers --mock --fault not-found-after-sunset\n"
      "  pinproof check api.yaml --only 'deprecation/*' --report junit=pinproof.xml");
  return [flags] { return run_check(*flags); };
}

}  // namespace pinproof::cli
