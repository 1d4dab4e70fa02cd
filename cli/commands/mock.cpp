#include <algorithm>
#include <csignal>
#include <cstdio>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include <CLI/CLI.hpp>
#include <fmt/core.h>
#include <poll.h>
#include <sys/resource.h>
#include <unistd.h>

#include "cli/child.hpp"
#include "cli/commands/commands.hpp"
#include "cli/flags.hpp"
#include "cli/io.hpp"
#include "cli/keys.hpp"
#include "cli/output.hpp"
#include "cli/overwrite_guard.hpp"
#include "cli/signals.hpp"
#include "contract/load/load.hpp"
#include "formats/text/error.hpp"
#include "formats/text/text.hpp"
#include "mockserver/service.hpp"
#include "reports/redaction/masking/mask.hpp"
#include "reports/redaction/shell.hpp"
#include "transport/http_server.hpp"
#include "transport/listener.hpp"

namespace pinproof::cli {
namespace {

constexpr int default_mock_port = 8480;
constexpr const char* control_token_variable = "PINPROOF_CONTROL_TOKEN";

struct MockArguments {
  std::string contract;
  TrailingCommand command;
  transport::ListenOptions listen;
  std::optional<int> port;
  std::optional<Instant> now;
  std::vector<std::string> keys;
  std::vector<std::string> faults;
  std::string control_token;
  bool future = false;
  bool check_client = false;
  bool quiet = false;
  OutputOptions output;

  /// A command's own output is left in peace unless more is asked for.
  bool is_talkative() const { return !quiet && (!command || output.verbose); }
};

/// Test runners often leave standard error in a pipe that nobody reads. Once it has been full for half a second, lines
/// are dropped until there is room again, so that the mock goes on serving and can still be stopped.
void log_line(std::string_view line) {
  static std::mutex mutex;
  static bool stalled = false;
  const std::lock_guard lock(mutex);
  pollfd output{.fd = STDERR_FILENO, .events = POLLOUT};
  stalled = poll(&output, 1, stalled ? 0 : 500) == 0;
  if (!stalled) std::fputs(fmt::format("{}\n", line).c_str(), stderr);
}

void refuse_conflicting_arguments(const MockArguments& arguments) {
  if (arguments.command && arguments.command->empty()) throw InputError("-- must be followed by a command");
  if (trim(arguments.control_token).empty() && !transport::is_loopback(arguments.listen.host)) {
    throw InputError(fmt::format("--host {} lets other machines reach the control API: give --control-token or set {}",
                                 arguments.listen.host, control_token_variable));
  }
}

mock::ServiceOptions service_options(const MockArguments& arguments, const Contract& contract) {
  mock::ServiceOptions options{.faults = arguments.faults,
                               .future = arguments.future,
                               .control_token = std::string(trim(arguments.control_token))};
  options.now = arguments.now;
  if (arguments.is_talkative()) options.log = [](std::string_view line) { log_line(reports::mask_credentials(line)); };
  // Where tests are run, the variables may hold real keys, which the command must not be handed.
  const auto read_keys = arguments.command ? keys_from_flags : keys_from_flags_and_environment;
  for (const auto& [name, secret] : read_keys(contract, arguments.keys)) options.keys.push_back({name, secret});
  return options;
}

transport::ListenOptions listen_options(const MockArguments& arguments) {
  auto options = arguments.listen;
  options.port = arguments.port.value_or(arguments.command ? 0 : default_mock_port);
  return options;
}

/// The usual soft limit of 1,024 would be the limit on connections.
void raise_descriptor_limit() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

std::string export_line(std::string_view variable, const std::string& value) {
  const reports::Piece literal{value};
  return fmt::format("  export {}={}", variable, reports::shell_word({&literal, 1}));
}

/// One run of `pinproof mock`.
class MockRun {
 public:
  explicit MockRun(const MockArguments& arguments)
      : arguments_(arguments),
        guard_(outputs_of(arguments.output)),
        contract_(std::make_shared<const Contract>(load_contract(arguments.contract))),
        options_(service_options(arguments, *contract_)),
        service_(contract_, options_) {
    guard_.protect_scenarios(*contract_);
    guard_.protect(arguments.listen.tls_certificate);
    guard_.protect(arguments.listen.tls_key);
  }

  int run() {
    std::signal(SIGPIPE, SIG_IGN);
    const int status = arguments_.command ? serve_for_command() : serve_until_stopped();
    if (!arguments_.check_client) return status;
    const int verdict = publish(service_.client_verdict(), arguments_.output);
    return status == 0 || verdict == static_cast<int>(reports::Outcome::violations) ? verdict : status;
  }

 private:
  int serve_until_stopped() {
    const HeldSignals stop{SIGINT, SIGTERM};
    raise_descriptor_limit();
    const transport::HttpServer server(service_, listen_options(arguments_));
    greet(server.url());
    print_to(stdout, fmt::format("{}\n", server.url()));
    stop.wait();
    return 0;
  }

  int serve_for_command() {
    Child child;
    const transport::HttpServer server(service_, listen_options(arguments_));
    greet(server.url());
    child.start(*arguments_.command, variables_for_command(server.url()));
    // Only now, so that the command keeps the limit that the user set.
    raise_descriptor_limit();
    return child.wait();
  }

  std::vector<Field> variables_for_command(const std::string& url) const {
    std::vector<Field> variables{{"PINPROOF_URL", url}};
    for (const auto& [name, secret] : service_.credentials()) variables.push_back({key_variable(name), secret});
    if (!options_.control_token.empty()) variables.push_back({control_token_variable, options_.control_token});
    return variables;
  }

  void greet(const std::string& url) const {
    if (!arguments_.is_talkative()) return;
    log_line(fmt::format("Serving {}; the control API is under /_pinproof/.", contract_->name));
    log_line(export_line("PINPROOF_URL", url));
    for (const auto& [name, secret] : service_.credentials()) {
      const bool is_users = std::ranges::count(options_.keys, name, &mock::Credential::name) > 0;
      log_line(is_users ? fmt::format("  # {} is the secret that you gave", key_variable(name))
                        : export_line(key_variable(name), secret));
    }
  }

  const MockArguments& arguments_;
  OverwriteGuard guard_;
  std::shared_ptr<const Contract> contract_;
  mock::ServiceOptions options_;
  mock::Service service_;
};

void add_behaviour_options(CLI::App& command, MockArguments& arguments) {
  add_now_flag(command, arguments.now, "Stop the clock at this date or time");
  add_repeated_flag(command, "--key", arguments.keys, "NAME=SECRET",
                    "Use this secret for a key, in place of a made-up one");
  add_repeated_flag(command, "--fault", arguments.faults, "NAME",
                    "Break a promise on purpose; see `pinproof list faults`");
  command.add_flag("--future", arguments.future, "Do today what the provider may do without notice");
}

void add_network_options(CLI::App& command, MockArguments& arguments) {
  const auto add = [&](const char* name, auto& value, const char* value_name, const std::string& help) {
    return command.add_option(name, value, help)->type_name(value_name)->group("Network");
  };
  add("--port", arguments.port, "N",
      fmt::format("0 takes a free one; by default {}, or 0 with a command", default_mock_port));
  add("--host", arguments.listen.host, "ADDRESS", "Where to listen; by default 127.0.0.1");
  add("--control-token", arguments.control_token, "TOKEN",
      fmt::format("Guard the control API, as --host beyond loopback requires; by default ${}", control_token_variable))
      ->envname(control_token_variable);
  auto* certificate = add("--tls-cert", arguments.listen.tls_certificate, "FILE", "Serve HTTPS with this certificate");
  add("--tls-key", arguments.listen.tls_key, "FILE", "Its key, if that is in a file of its own")->needs(certificate);
}

void add_mock_output_options(CLI::App& command, MockArguments& arguments) {
  auto* check =
      command.add_flag("--check-client", arguments.check_client, "At the end, report what the client did wrong")
          ->group("Output");
  add_output_options(command, arguments.output);
  arguments.output.console_on_stderr = arguments.command.has_value();
  auto* verbose = command.get_option("--verbose");
  verbose->description("Show the keys and requests even with a command, and list every result");
  for (auto* option : command.get_options()) {
    if (option->get_group() == verbose->get_group() && option != verbose && option != check) option->needs(check);
  }
  command.add_flag("-q,--quiet", arguments.quiet, "Show neither the keys nor the requests")
      ->group(verbose->get_group())
      ->excludes(verbose);
}

}  // namespace

Run declare_mock(CLI::App& command, const TrailingCommand& trailing) {
  const auto arguments = std::make_shared<MockArguments>(MockArguments{.command = trailing});
  add_contract_argument(command, arguments->contract);
  add_behaviour_options(command, *arguments);
  add_network_options(command, *arguments);
  add_mock_output_options(command, *arguments);
  command.footer(
      "With `-- COMMAND...` at the end, runs the command with PINPROOF_URL and PINPROOF_KEY_<NAME> set,\n"
      "stops when it ends, and exits with its status.\n\n"
      "Examples:\n"
      "  pinproof mock layers --port 8080 --now 2026-07-31\n"
      "  pinproof mock api.yaml --check-client -- npm test");
  return [arguments] {
    refuse_conflicting_arguments(*arguments);
    try {
      return MockRun(*arguments).run();
    } catch (const CannotRun& error) {
      log_line(error.what());
      return error.exit_status;
    }
  };
}

}  // namespace pinproof::cli
