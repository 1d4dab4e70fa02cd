#include "cli/target.hpp"

#include <atomic>
#include <csignal>

#include "cli/credentials.hpp"
#include "cli/io.hpp"
#include "formats/text/collect.hpp"
#include "formats/text/environment.hpp"
#include "formats/text/text.hpp"
#include "harness/requests/exclusions.hpp"

namespace pinproof::cli {
namespace {

/// Requests per second. A remote server is often shared, so the rate is limited by default.
constexpr double default_remote_rate = 20;

std::atomic<int> received_signal = 0;

/// The first signal lets the run clean up. A second signal ends the process.
void catch_interruptions() {
  struct sigaction action{};
  action.sa_handler = [](int signal) { received_signal = signal; };
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);

  // Under nohup, SIGHUP stays ignored. A closed terminal may send SIGHUP twice, so this handler is not reset.
  struct sigaction inherited{};
  sigaction(SIGHUP, nullptr, &inherited);
  action.sa_flags = SA_RESTART;
  if (inherited.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);
}

Url target_url(const TargetFlags& flags) {
  const auto given = flags.url ? *flags.url : environment_variable("PINPROOF_URL").value_or("");
  const auto text = trim(given);
  if (text.empty()) throw InputError("there is no server URL: give --url URL or set PINPROOF_URL");
  auto url = Url::parse(text);
  if (!url) {
    throw InputError(
        "the server URL is invalid; expected a URL such as https://staging.example.com or http://127.0.0.1:8080/api");
  }
  if (url->target.find('?') != std::string::npos) {
    throw InputError(
        "the server URL cannot have a query; for an API key in the query, write `auth: {query: NAME}` in the contract");
  }
  return *url;
}

bool is_loopback_origin(std::string_view origin) {
  const auto name = host_of(origin);
  return name == "localhost" || name == "::1" ||
         (name.starts_with("127.") && name.find_first_not_of("0123456789.") == std::string_view::npos);
}

Words curl_options_for(const harness::NetworkOptions& network) {
  Words words;
  if (network.insecure) words.emplace_back("--insecure");
  if (!network.ca_file.empty()) words.insert(words.end(), {"--cacert", network.ca_file});
  if (!network.client_certificate.empty()) words.insert(words.end(), {"--cert", network.client_certificate});
  if (!network.client_key.empty()) words.insert(words.end(), {"--key", network.client_key});
  if (network.proxy && !network.proxy->empty()) words.insert(words.end(), {"--proxy", *network.proxy});
  return words;
}

}  // namespace

void add_target_flags(Command& command, TargetFlags& flags) {
  auto& network = flags.network;
  command.section = target_section;
  // A handler stores an empty value too, so that `--url ""` does not fall back to the variable.
  const auto store_url = [&flags](const std::string& url) { flags.url = url; };
  command.add("--url URL", store_url, "The base URL of the API (default: $PINPROOF_URL)", {.may_be_empty = true});
  command.add("--key NAME=SECRET", &flags.keys, "The secret of an API key (default: $PINPROOF_KEY_<NAME>)");
  command.add("--key-command NAME=COMMAND", &flags.key_commands,
              "A command that prints the secret; run again when the secret expires");
  command.add("-H, --header 'NAME: VALUE'", &flags.headers, "A header to send with every request");
  command.add("--exclude GLOB", &flags.excluded, "Send no requests to matching endpoints, as in '* /logout'");
  command.add("--cacert FILE", &network.ca_file, "Trust this certificate authority", {.file_must_exist = true});
  command.add("--cert FILE", &network.client_certificate, "A client certificate in PEM format",
              {.file_must_exist = true});
  command.add("--cert-key FILE", &network.client_key, "The certificate's private key, if it is in a separate file",
              {.file_must_exist = true, .needs = "--cert"});
  command.add("-k, --insecure", &network.insecure, "Do not verify the server's certificate");
  command.add("--proxy URL", &network.proxy, "Use this proxy (default: $https_proxy or $http_proxy)",
              {.may_be_empty = true});
  command.add("--timeout SECONDS", &flags.timeout_seconds, "The timeout for each response (default: 10)",
              {.range = Range{0.001, 86400}});
  command.add("--wait SECONDS", &flags.wait_seconds, "Wait up to this long for the server to start",
              {.range = Range{0, 86400}});
  command.add("--concurrency N", &flags.concurrency, "The number of parallel requests (default: 4)",
              {.range = Range{1, 256}});
  command.add("--rate N", &flags.rate, "Requests per second, or 0 for no limit (default: 20, or 0 on loopback)",
              {.range = Range{0, 1e6}});
  command.add("--max-response BYTES", &network.max_response_size, "The largest response to read (default: 16MiB)");
}

Words exclusions_from(const TargetFlags& flags) { return collect(flags.excluded, harness::parse_exclusion); }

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
  options.traffic.rate = flags.rate.value_or(is_loopback_origin(url.origin) ? 0 : default_remote_rate);
  options.traffic.interrupted = [] { return received_signal != 0; };

  catch_interruptions();
  add_credentials(deployment, flags, contract, url);
  return deployment;
}

std::optional<int> interrupted_status() {
  constexpr int signal_base = 128;
  return received_signal != 0 ? std::optional(signal_base + received_signal) : std::nullopt;
}

}  // namespace pinproof::cli
