#pragma once

#include <optional>
#include <string>
#include <vector>

#include "contract/contract.hpp"
#include "harness/client/connection.hpp"
#include "harness/options.hpp"
#include "reports/redaction/redact.hpp"

namespace CLI {
class App;
}

namespace pinproof::cli {

/// The flags of every subcommand that talks to a deployment.
struct TargetFlags {
  std::optional<std::string> url;
  std::vector<std::string> keys;
  std::vector<std::string> headers;
  std::vector<std::string> excluded;
  harness::NetworkOptions network;
  double timeout_seconds = 10;
  int concurrency = 4;
  std::optional<double> rate;
  int wait_seconds = 0;
};

/// The heading of those flags in `--help`.
constexpr const char* target_group = "Target";

void add_target_flags(CLI::App& command, TargetFlags& flags);

/// The globs of `--exclude`. Throws InputError.
std::vector<std::string> exclusions_from(const TargetFlags& flags);

/// All that the flags and the environment say of a deployment.
struct Deployment {
  /// With the target, the traffic and the wait set. Ctrl-C ends its traffic.
  harness::Options options;
  harness::NetworkOptions network;
  /// What reports must hide, and what their curl lines need.
  std::vector<reports::Secret> secrets;
  std::vector<std::string> curl_options;
};

/// Throws InputError, which quotes no secret, if there is no URL or a flag cannot be used.
Deployment deployment_from(const TargetFlags& flags, const Contract& contract);

/// Whether SIGINT, SIGTERM or SIGHUP has come since `deployment_from`, and if so the exit status that a shell would
/// give.
std::optional<int> interrupted_status();

}  // namespace pinproof::cli
