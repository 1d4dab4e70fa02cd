#include <csignal>
#include <filesystem>
#include <map>
#include <memory>
#include <mutex>

#include <fmt/format.h>
#include <unistd.h>

#include "cli/api_keys.hpp"
#include "cli/commands/commands.hpp"
#include "cli/io.hpp"
#include "cli/overwrite_guard.hpp"
#include "cli/process/child.hpp"
#include "cli/process/limits.hpp"
#include "cli/process/spawn.hpp"
#include "drift/traffic/credentials.hpp"
#include "formats/text/draft_file.hpp"
#include "formats/text/environment.hpp"
#include "formats/text/text.hpp"
#include "harness/client/trust_store.hpp"
#include "transport/proxy/reverse_proxy.hpp"

namespace pinproof::cli {
namespace {

struct RecordFlags {
  std::string url;
  std::string output;
  int port = 0;
  transport::UpstreamOptions upstream;
  std::optional<Words> command;
};

transport::UpstreamOptions upstream_of(const RecordFlags& flags) {
  const auto url = Url::parse(trim(flags.url));
  if (!url) throw InputError("--url is invalid; expected a URL such as https://staging.example.com");
  if (!url->userinfo.empty() || url->target.find('?') != std::string::npos) {
    throw InputError("--url cannot have a user, a password or a query, because record adds nothing to a request");
  }
  auto upstream = flags.upstream;
  upstream.origin = url->origin;
  upstream.system_ca_file = harness::system_ca_file(environment_variable).value_or("");
  upstream.base_path = encode_target(url->target.substr(0, url->target.find_last_not_of('/') + 1));
  return upstream;
}

/// The values of the variables PINPROOF_KEY_<NAME>.
Words api_keys_in_environment() {
  Words secrets;
  for (const std::string_view text : environment_entries()) {
    if (text.starts_with(api_key_variable(""))) secrets.emplace_back(trim_secret(text.substr(text.find('=') + 1)));
  }
  return secrets;
}

/// Writes each exchange to the file as soon as it is over.
class HarRecording {
 public:
  HarRecording(const std::string& path, const std::string& base_url) : path_(path), file_(path) {
    file_.append(har::archive_start(PINPROOF_VERSION, base_url));
  }

  transport::ProxyObserver observer() {
    return {[this](har::Entry entry, const har::Timing& timing) { add(std::move(entry), timing); },
            [this](const std::string& problem) {
              const std::scoped_lock lock(mutex_);
              ++failures_[problem];
            }};
  }

  /// After the proxy has stopped.
  void finish() {
    std::error_code unreadable;
    const bool keeps_file = entries_ == 0 && std::filesystem::is_regular_file(path_, unreadable);
    file_.append(har::archive_end);
    if (!keeps_file) file_.finish();
    for (const auto& [problem, count] : failures_) {
      fmt::print(stderr, "note: {} not recorded: {}\n", counted(count, "request"), problem);
    }
    if (keeps_file) return fmt::print(stderr, "No request was recorded, so {} is unchanged.\n", path_);
    if (without_body_ > 0) {
      fmt::print(stderr,
                 "note: {} recorded without a body, which was not readable text, was cut short, or was over 8 MiB\n",
                 counted(without_body_, "request"));
    }
    if (entries_ > har::max_entries || size_ > har::max_archive_size) {
      fmt::print(stderr, "note: the file is too large for --traffic; record fewer requests at a time\n");
    }
    fmt::print(stderr, "Recorded {} in {}. Credentials are hidden, but the bodies are real data.\n",
               counted(entries_, "request"), path_);
  }

 private:
  void add(har::Entry entry, const har::Timing& timing) {
    hider_.hide(entry);
    const auto line = har::format_entry(entry, timing);
    const std::scoped_lock lock(mutex_);
    if (entries_++ > 0) file_.append(har::entry_separator);
    file_.append(line);
    size_ += line.size();
    if (entry.lacks_request_body || entry.lacks_response_body) ++without_body_;
  }

  std::string path_;
  DraftFile file_;
  drift::CredentialHider hider_{api_keys_in_environment()};
  std::mutex mutex_;
  std::size_t entries_ = 0;
  std::size_t size_ = 0;
  std::size_t without_body_ = 0;
  std::map<std::string, std::size_t> failures_;
};

int record_until_stopped(const transport::UpstreamOptions& upstream, int port, HarRecording& recording) {
  const BlockedSignals stop{SIGINT, SIGTERM, SIGHUP};
  raise_descriptor_limit();
  const transport::ReverseProxy proxy(upstream, port, recording.observer());
  fmt::print(stderr, "Point your client at this URL, and press Ctrl-C to finish the file.\n");
  print_to(stdout, proxy.url() + "\n");
  stop.wait();
  return 0;
}

int record_command_traffic(const transport::UpstreamOptions& upstream, const RecordFlags& flags,
                           HarRecording& recording) {
  Child child;
  const transport::ReverseProxy proxy(upstream, flags.port, recording.observer());
  child.start(*flags.command, {{"PINPROOF_URL", proxy.url()}});
  raise_descriptor_limit();
  return child.wait();
}

int run_record(const RecordFlags& flags) try {
  if (flags.command && flags.command->empty()) throw InputError("-- must be followed by a command");
  if (flags.output == standard_output) throw InputError("-o needs a file, because standard output is in use");
  const auto upstream = upstream_of(flags);
  const OverwriteGuard guard({{"the recording", flags.output}});
  for (const auto* file : {&upstream.ca_file, &upstream.client_certificate, &upstream.client_key}) guard.protect(*file);
  require_writable(flags.output);
  std::signal(SIGPIPE, SIG_IGN);
  HarRecording recording(flags.output, upstream.origin + upstream.base_path);
  const int status = flags.command ? record_command_traffic(upstream, flags, recording)
                                   : record_until_stopped(upstream, flags.port, recording);
  recording.finish();
  return status;
} catch (const SpawnError& error) {
  fmt::print(stderr, "{}\n", error.what());
  return error.exit_status;
}

}  // namespace

Command record_command() {
  const auto flags = std::make_shared<RecordFlags>();
  Command command{
      .name = "record",
      .summary = "Record a client's traffic in a HAR file, for use with check --traffic",
      .usage = "--url URL -o FILE [OPTIONS] [-- COMMAND...]",
      .footer = R"(With `-- COMMAND...`, pinproof runs the command with PINPROOF_URL set to a proxy on loopback.
When the command ends, pinproof finishes the file and exits with the command's status.

Examples:
  pinproof record --url https://api.example.com -o traffic.har -- npm test
  pinproof check api.yaml --url https://staging.example.com --traffic traffic.har)",
      .run = [flags] { return run_record(*flags); },
      .trailing_words = &flags->command};
  auto& upstream = flags->upstream;
  command.add("--url URL", &flags->url, "The base URL of the API, to which all requests go", {.required = true});
  command.add("-o, --output FILE", &flags->output, "The HAR file to write", {.required = true});
  command.add("--port N", &flags->port, "The port to listen on (default: a free port)", {.range = Range{0, 65535}});
  command.add("--cacert FILE", &upstream.ca_file, "Trust this certificate authority", {.file_must_exist = true});
  command.add("--cert FILE", &upstream.client_certificate, "A client certificate in PEM format",
              {.file_must_exist = true});
  command.add("--cert-key FILE", &upstream.client_key, "The certificate's private key, if it is in a separate file",
              {.file_must_exist = true, .needs = "--cert"});
  command.add("-k, --insecure", &upstream.insecure, "Do not verify the server's certificate");
  return command;
}

}  // namespace pinproof::cli
