#include "cli/comparisons.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "cli/api_keys.hpp"
#include "cli/credentials.hpp"
#include "cli/io.hpp"
#include "drift/drift.hpp"
#include "formats/text/environment.hpp"
#include "formats/text/files.hpp"
#include "formats/text/text.hpp"

namespace pinproof::cli {
namespace {

std::string variable_for_old_deployment(std::string_view variable) {
  return replace_all(variable, "PINPROOF_", "PINPROOF_AGAINST_");
}

/// The target's flags, with the old deployment's URL and its own API keys.
Deployment old_deployment_from(const ComparisonFlags& flags, TargetFlags target, const Contract& contract) {
  const auto url = Url::parse(flags.against);
  if (!url || url->target.find('?') != std::string::npos) {
    throw InputError(
        "--against is invalid; expected a snapshot, or a URL without a query such as https://api.example.com");
  }
  target.url = flags.against;
  auto own_keys = read_key_flags(contract, flags.against_keys, "--against-key", "SECRET");
  for (const auto& key : contract.keys) {
    const auto value = environment_variable(variable_for_old_deployment(api_key_variable(key.name))).value_or("");
    const auto secret = trim_secret(value);
    if (!secret.empty()) own_keys.try_emplace(key.name, secret);
  }
  for (const auto& [name, secret] : own_keys) {
    std::erase_if(target.key_commands, [prefix = name + "="](const std::string& it) { return it.starts_with(prefix); });
    target.keys.push_back(fmt::format("{}={}", name, secret));
  }
  return deployment_from(target, contract);
}

compat::Policy policy_from(const ComparisonFlags& flags, const Contract& contract) {
  if (!flags.policy.empty()) return compat::load_policy(flags.policy);
  const bool suite_has_policy = std::ranges::count(compat::policy_names(), contract.suite) > 0;
  return compat::load_policy(suite_has_policy ? contract.suite : std::string(compat::default_policy));
}

}  // namespace

void add_comparison_flags(Command& command, ComparisonFlags& flags) {
  command.add("--against SNAPSHOT|URL", &flags.against,
              "Also fail on breaking changes from this snapshot, or from this deployment with the same data");
  command.add("--against-key NAME=SECRET", &flags.against_keys,
              "An API key for --against URL (default: $PINPROOF_AGAINST_KEY_<NAME>, or the target's)",
              {.needs = "--against"});
  command.add("--traffic FILE", &flags.traffic, "Also replay the requests of this HAR file, and compare the responses");
  command.add("--policy POLICY", &flags.policy,
              "The rules for which changes are breaking (default: the policy of the contract's suite)",
              {.completions = compat::policy_names});
}

std::function<std::vector<reports::Secret>()> add_comparisons(const ComparisonFlags& flags, const TargetFlags& target,
                                                              const Contract& contract, harness::Options& options) {
  // The URL of a snapshot gets the advice to download it.
  const bool names_file = flags.against.ends_with(".json") || flags.against.ends_with(".yaml");
  const bool is_live = looks_like_http_url(flags.against) && !names_file;
  if (!is_live && !flags.against_keys.empty()) throw InputError("--against-key needs a URL in --against");
  std::optional<Deployment> old;
  if (!flags.against.empty() || !flags.traffic.empty()) {
    drift::Comparisons comparisons;
    if (is_live) {
      old = old_deployment_from(flags, target, contract);
      comparisons.old_deployment = {old->options, harness::network(old->network)};
    } else if (!flags.against.empty()) {
      comparisons.snapshot = drift::read_snapshot(load_document(flags.against));
    }
    if (!flags.traffic.empty()) comparisons.traffic = drift::load_traffic(flags.traffic, contract, options.target);
    comparisons.policy = policy_from(flags, contract);
    drift::compare_with(std::move(comparisons), options);
  } else if (!flags.policy.empty()) {
    throw InputError("--policy needs --against or --traffic");
  }
  return [old, &contract] {
    auto secrets = old ? old->secrets : std::vector<reports::Secret>{};
    if (old) add_renewed_secrets(secrets, old->options, contract);
    for (auto& secret : secrets) secret.variable = variable_for_old_deployment(secret.variable);
    return secrets;
  };
}

}  // namespace pinproof::cli
