#include "cli/target.hpp"

#include <atomic>
#include <csignal>

#include <CLI/CLI.hpp>

#include "cli/credentials.hpp"
#include "cli/flags.hpp"
#include "cli/io.hpp"
#include "formats/text/text.hpp"
#include "harness/requests/exclusions.hpp"

namespace pinproof::cli {
namespace {

/// Staging is shared, so what is not on this machine gets a cap on the rate unless the user sets one.
constexpr double polite_rate = 20;

std::atomic<int> received_signal = 0;

/// The first signal lets the run clean up. A second one finds the default action.
void catch_interruptions() {
  struct sigaction action{};
  action.sa_handler = [](int signal) { received_signal = signal; };
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);

  // Under nohup a hangup is ignored. A closed terminal may send two, so the handler stays.
  struct sigaction inherited{};
  sigaction(SIGHUP, nullptr, &inherited);
  action.sa_flags = SA_RESTART;
  if (inherited.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);
}

Url target_url(const TargetFlags& flags) {
  const auto text = trim(flags.url ? std::string_view(*flags.url) : environment_value("PINPROOF_URL"));
  if (text.empty()) throw InputError("there is no target: give --url URL or set PINPROOF_URL");
  auto url = Url::parse(text);
  if (!url) {
    throw InputError("the target is not a URL; it looks like https://staging.example.com or http://127.0.0.1:8080/api");
  }
  if (url->target.find('?') != std::string::npos) {
    throw InputError(
        "the target's URL cannot have a query; for a key in the query, write `auth: {query: NAME}` in the contract");
  }
  return *url;
}

bool is_on_this_machine(std::string_view origin) {
  const auto name = host_of(origin);
  return name == "localhost" || name == "::1" ||
         (name.starts_with("127.") && name.find_first_not_of("0123456789.") == std::string_view::npos);
}

std::vector<std::string> curl_options_for(const harness::NetworkOptions& network) {
  std::vector<std::string> words;
  if (network.insecure) words.emplace_back("--insecure");
  if (!network.ca_file.empty()) words.insert(words.end(), {"--cacert", network.ca_file});
  if (!network.client_certificate.empty()) words.insert(words.end(), {"--cert", network.client_certificate});
  if (!network.client_key.empty()) words.insert(words.end(), {"--key", network.client_key});
  if (network.proxy && !network.proxy->empty()) words.insert(words.end(), {"--proxy", *network.proxy});
  return words;
}

}  // namespace

void add_target_flags(CLI::App& command, TargetFlags& flags) {
  const auto add = [&](const std::string& name, auto& value, const std::string& value_name, const std::string& help) {
    return command.add_option(name, value, help)->type_name(value_name)->group(target_group);
  };
  const auto add_file = [&](const std::string& name, std::string& path, const std::string& help) {
    return add(name, path, "FILE", help)->check(CLI::ExistingFile.description(""));
  };
  // CLI11 would take an empty value for none, which would let the variable stand in for it.
  const auto take_url = [&flags](const std::string& url) { flags.url = url; };
  command
      .add_option_function<std::string>("--url", take_url,
                                        "The deployment, with any base path; by default $PINPROOF_URL")
      ->type_name("URL")
      ->group(target_group);
  add_repeated_flag(command, "--key", flags.keys, "NAME=SECRET", "A key's secret; by default $PINPROOF_KEY_<NAME>")
      ->group(target_group);
  add_repeated_flag(command, "-H,--header", flags.headers, "'NAME: VALUE'", "A header to send with every request")
      ->group(target_group);
  add_repeated_flag(command, "--exclude", flags.excluded, "GLOB",
                    "Send nothing to endpoints that match, as in '* /logout'")
      ->group(target_group);
  add_file("--cacert", flags.network.ca_file, "Trust this certificate authority");
  auto* certificate = add_file("--cert", flags.network.client_certificate, "A client certificate, in PEM");
  add_file("--cert-key", flags.network.client_key, "Its private key, if that is in a file of its own")
      ->needs(certificate);
  command.add_flag("-k,--insecure", flags.network.insecure, "Do not verify the server's certificate")
      ->group(target_group);
  add("--proxy", flags.network.proxy, "URL", "Go through this proxy; by default $https_proxy or $http_proxy");
  within(0.001, 86400,
         add("--timeout", flags.timeout_seconds, "SECONDS", "The longest wait for one response; by default 10"));
  within(0, 86400, add("--wait", flags.wait_seconds, "SECONDS", "Wait so long for the deployment to come up"));
  within(1, 256, add("--concurrency", flags.concurrency, "N", "Requests in flight at once; by default 4"));
  within(0, 1e6,
         add("--rate", flags.rate, "N", "Requests a second, or 0 for no cap; by default 20, and 0 on loopback"));
  add("--max-response", flags.network.max_response_size, "BYTES", "The largest response to read; by default 16MiB")
      ->transform(CLI::AsSizeValue(false).description(""));
}

std::vector<std::string> exclusions_from(const TargetFlags& flags) {
  auto globs = flags.excluded;
  for (auto& glob : globs) glob = harness::parse_exclusion(glob);
  return globs;
}

Deployment deployment_from(const TargetFlags& flags, const Contract& contract) {
  const auto url = target_url(flags);
  Deployment deployment{.network = flags.network, .curl_options = curl_options_for(flags.network)};
  deployment.network.timeout =
      std::chrono::ceil<std::chrono::milliseconds>(std::chrono::duration<double>(flags.timeout_seconds));

  auto& options = deployment.options;
  options.target.origin = url.origin;
  options.target.base_path = encode_target(url.target.substr(0, url.target.find_last_not_of('/') + 1));
  options.target.excluded = exclusions_from(flags);
  options.wait = std::chrono::seconds(flags.wait_seconds);
  options.traffic.concurrency = flags.concurrency;
  options.traffic.rate = flags.rate.value_or(is_on_this_machine(url.origin) ? 0 : polite_rate);
  options.traffic.interrupted = [] { return received_signal != 0; };

  add_credentials(deployment, flags, contract, url);
  catch_interruptions();
  return deployment;
}

std::optional<int> interrupted_status() {
  constexpr int signal_base = 128;
  return received_signal != 0 ? std::optional(signal_base + received_signal) : std::nullopt;
}

}  // namespace pinproof::cli
