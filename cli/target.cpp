#include "cli/target.hpp"

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdlib>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "cli/keys.hpp"
#include "formats/text.hpp"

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
}

Url target_url(const TargetFlags& flags) {
  const char* variable = std::getenv("PINPROOF_URL");
  const std::string text(trim(flags.url.value_or(variable != nullptr ? variable : "")));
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
  const auto host = origin.substr(origin.find("//") + 2);
  const auto name = host.substr(0, host.starts_with('[') ? host.find(']') + 1 : host.find(':'));
  return name == "localhost" || name == "[::1]" ||
         (name.starts_with("127.") && name.find_first_not_of("0123456789.") == std::string_view::npos);
}

Field read_header_flag(std::string_view flag, const Contract& contract) {
  const auto colon = flag.find(':');
  Field header{std::string(trim(flag.substr(0, colon))),
               colon == std::string_view::npos ? "" : std::string(trim(flag.substr(colon + 1)))};
  if (colon == std::string_view::npos || !is_token(header.name) ||
      header.value.find_first_of("\r\n") != std::string::npos) {
    throw InputError("-H takes one header, as in -H 'X-Tenant: acme'");
  }
  const auto reads_it = [&](const Selector& selector) {
    return selector.is_explicit() && equal_ignoring_case(selector.request_header().value_or(""), header.name);
  };
  if (std::ranges::any_of(contract.selectors, reads_it)) {
    throw InputError(
        fmt::format("-H cannot set {}: it selects the version, which each check sets for itself", header.name));
  }
  return header;
}

/// Any header that the user adds may be a credential, but for those that HTTP gives another job.
bool is_plainly_public(std::string_view name) {
  constexpr std::array names{"accept", "accept-language", "cache-control", "host", "origin", "user-agent"};
  return std::ranges::count(names, to_lower(name)) > 0;
}

/// The secret, if this is the header that carries the contract's keys. Some checks must send no key, so such a header
/// cannot simply go with every request.
std::optional<std::string> key_in(const Field& header, const Contract& contract) {
  const auto& auth = contract.auth;
  if (!auth || auth->kind == Auth::Kind::query || !equal_ignoring_case(header.name, auth->name)) return std::nullopt;
  if (auth->kind == Auth::Kind::header) return header.value;
  constexpr std::string_view bearer = "bearer ";
  if (auth->kind == Auth::Kind::bearer && to_lower(header.value).starts_with(bearer)) {
    return header.value.substr(bearer.size());
  }
  throw InputError(fmt::format("{} carries the contract's keys; give one with --key default=SECRET", auth->name));
}

void add_credentials_and_headers(Deployment& deployment, const TargetFlags& flags, const Contract& contract,
                                 const Url& url) {
  auto header_flags = flags.headers;
  if (!url.userinfo.empty()) {
    const auto credentials = percent_decode(url.userinfo);
    header_flags.push_back("Authorization: Basic " + base64(credentials));
    deployment.secrets.push_back({"PINPROOF_URL_PASSWORD", credentials.substr(credentials.find(':') + 1)});
  }
  auto key_flags = flags.keys;
  auto& headers = deployment.options.target.headers;
  for (const auto& flag : header_flags) {
    auto header = read_header_flag(flag, contract);
    if (const auto secret = key_in(header, contract)) {
      key_flags.insert(key_flags.begin(), "default=" + *secret);
    } else {
      headers.push_back(std::move(header));
    }
  }
  for (const auto& [name, secret] : keys_from_flags_and_environment(contract, key_flags)) {
    deployment.options.target.keys[name] = secret;
    deployment.secrets.push_back({key_variable(name), secret});
  }
  constexpr std::size_t shortest_likely_secret = 8;
  for (const auto& header : headers) {
    if (reports::is_sensitive_header(header.name) ||
        (!is_plainly_public(header.name) && header.value.size() >= shortest_likely_secret)) {
      deployment.secrets.push_back(header_secret(header));
    }
  }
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

reports::Secret header_secret(const Field& header) {
  // The word before a credential is no secret, and a target may echo the credential without it.
  const auto space = header.value.find(' ');
  const bool has_scheme = to_lower(header.name).ends_with("authorization") && space != std::string::npos;
  return {"PINPROOF_HEADER_" + replace_all(to_upper(header.name), "-", "_"),
          has_scheme ? header.value.substr(space + 1) : header.value};
}

void add_target_flags(CLI::App& command, TargetFlags& flags) {
  const auto add = [&](const std::string& name, auto& value, const std::string& type, const std::string& help) {
    return command.add_option(name, value, help)->type_name(type)->group("Target");
  };
  const auto add_file = [&](const std::string& name, std::string& path, const std::string& help) {
    return add(name, path, "FILE", help)->check(CLI::ExistingFile.description(""));
  };
  const auto within = [](auto least, auto most) { return CLI::Range(least, most).description(""); };
  command
      .add_option_function<std::string>(
          "--url", [&flags](const std::string& url) { flags.url = url; },
          "The deployment, with any base path [PINPROOF_URL]")
      ->type_name("URL")
      ->group("Target");
  add("--key", flags.keys, "NAME=SECRET", "The secret of one of the contract's keys [PINPROOF_KEY_<NAME>]")
      ->allow_extra_args(false);
  add("-H,--header", flags.headers, "'NAME: VALUE'", "A header to send with every request")->allow_extra_args(false);
  add_file("--cacert", flags.network.ca_file, "Trust this certificate authority");
  auto* certificate = add_file("--cert", flags.network.client_certificate, "A client certificate, in PEM");
  add_file("--cert-key", flags.network.client_key, "Its private key, if that is in a file of its own")
      ->needs(certificate);
  command.add_flag("-k,--insecure", flags.network.insecure, "Do not verify the server's certificate")->group("Target");
  add("--proxy", flags.network.proxy, "URL", "Go through this proxy [https_proxy, http_proxy, no_proxy]");
  add("--timeout", flags.timeout_seconds, "SECONDS", "The longest wait for one response (10)")
      ->check(within(0.001, 86400.0));
  add("--wait", flags.wait_seconds, "SECONDS", "Wait so long for the deployment to come up")->check(within(0, 86400));
  add("--concurrency", flags.concurrency, "N", "Requests in flight at once (4)")->check(within(1, 256));
  add("--rate", flags.rate, "N", "Requests a second; 0 for no cap (20, and no cap on loopback)")
      ->check(within(0.0, 1e6));
  add("--max-response", flags.network.max_response_size, "BYTES", "The largest response to read, such as 64MiB (16MiB)")
      ->transform(CLI::AsSizeValue(false).description(""));
}

Deployment deployment_from(const TargetFlags& flags, const Contract& contract) {
  const auto url = target_url(flags);
  Deployment deployment{.network = flags.network, .curl_options = curl_options_for(flags.network)};
  deployment.network.timeout =
      std::chrono::ceil<std::chrono::milliseconds>(std::chrono::duration<double>(flags.timeout_seconds));

  auto& options = deployment.options;
  options.target.origin = url.origin;
  options.target.base_path = encode_target(url.target.substr(0, url.target.find_last_not_of('/') + 1));
  options.wait = std::chrono::seconds(flags.wait_seconds);
  options.traffic.concurrency = flags.concurrency;
  options.traffic.rate = flags.rate.value_or(is_on_this_machine(url.origin) ? 0 : polite_rate);
  options.traffic.interrupted = [] { return received_signal != 0; };

  add_credentials_and_headers(deployment, flags, contract, url);
  const auto proxy = flags.network.proxy.value_or("");
  if (const auto at = proxy.rfind('@'); at != std::string::npos) {
    const auto start = proxy.find("://") < at ? proxy.find("://") + 3 : 0;
    deployment.secrets.push_back({"PINPROOF_PROXY_USER", proxy.substr(start, at - start)});
  }
  catch_interruptions();
  return deployment;
}

std::optional<int> interrupted_status() {
  constexpr int signal_base = 128;
  return received_signal != 0 ? std::optional(signal_base + received_signal) : std::nullopt;
}

}  // namespace pinproof::cli
