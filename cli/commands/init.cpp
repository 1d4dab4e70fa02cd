#include <filesystem>
#include <memory>

#include <fmt/format.h>

#include "cli/arguments/shared_flags.hpp"
#include "cli/commands/commands.hpp"
#include "cli/credentials.hpp"
#include "cli/documents.hpp"
#include "cli/downloaded_documents.hpp"
#include "cli/io.hpp"
#include "cli/overwrite_guard.hpp"
#include "cli/target.hpp"
#include "contract/builtin.hpp"
#include "contract/load/load.hpp"
#include "drift/traffic/credentials.hpp"
#include "formats/text/text.hpp"
#include "harness/client/traffic.hpp"
#include "inference/openapi/draft.hpp"
#include "inference/server/infer.hpp"
#include "inference/suite/starter.hpp"
#include "inference/traffic/draft.hpp"
#include "reports/printable.hpp"
#include "reports/redaction/masking/mask.hpp"
#include "reports/redaction/redactor.hpp"

namespace pinproof::cli {
namespace {

struct InitFlags {
  std::string output = "pinproof.yaml";
  bool force = false;
  std::optional<std::string> suite;
  Words documents;
  std::optional<std::string> traffic;
  TargetFlags target;
  Words endpoints;
  std::string select;
  Words known;
};

std::optional<Selector> selector_from_flag(const std::string& flag) {
  using Kind = Selector::Kind;
  if (flag.empty()) return std::nullopt;
  if (flag == "path") return Selector{.kind = Kind::path};
  for (const auto kind : {Kind::header, Kind::query, Kind::media_type}) {
    const auto prefix = fmt::format("{}:", name_of(kind));
    if (flag.starts_with(prefix) && is_token(flag.substr(prefix.size()))) {
      return Selector{.kind = kind, .name = flag.substr(prefix.size()), .media_type = "application/json"};
    }
  }
  throw InputError(fmt::format("--select {} is not header:NAME, query:NAME, media-type:PARAMETER or path", flag));
}

inference::Hints hints_from(const InitFlags& flags, const Deployment& deployment) {
  inference::Hints hints{flags.endpoints, selector_from_flag(flags.select), flags.known, {}, deployment.secrets};
  for (const auto& version : flags.known) {
    if (trim(version).empty() || reports::printable(version) != version) {
      throw InputError("--known takes a version in the form that a request sends, as in --known 1.2");
    }
  }
  for (const auto& header : flags.target.headers) {
    hints.credential_headers.emplace_back(trim(header.substr(0, header.find(':'))));
  }
  return hints;
}

void reject_existing_output(const InitFlags& flags) {
  std::error_code error;
  if (flags.output != standard_output && !flags.force &&
      std::filesystem::exists(std::filesystem::symlink_status(flags.output, error))) {
    throw InputError(fmt::format("{} exists; replace it with --force, or name another file with -o", flags.output));
  }
}

/// Checks again that the file does not exist, because probing a server takes a while.
void save_contract(const InitFlags& flags, const std::string& text) {
  reject_existing_output(flags);
  write_output(flags.output, text);
}

/// The credential flags for the suggested `check` command, with placeholders for the secrets.
std::string credential_flags(const InitFlags& flags, const inference::Inferred& inferred) {
  const bool has_key_in_header =
      inferred.requires_api_key && flags.target.keys.empty() && flags.target.key_commands.empty();
  const bool has_headers = inferred.requires_headers || (has_key_in_header && !flags.target.headers.empty());
  if (!flags.target.key_commands.empty())
    return fmt::format(" --key-command default=COMMAND{}", has_headers ? " -H ..." : "");
  const bool has_key = inferred.requires_api_key && (!has_headers || !flags.target.keys.empty());
  return fmt::format("{}{}", has_key ? " --key default=SECRET" : "", has_headers ? " -H ..." : "");
}

int init_from_suite(const InitFlags& flags) {
  save_contract(flags, inference::starter_contract(*flags.suite));
  if (flags.output == standard_output) return 0;
  fmt::print(stderr, "Wrote {}. Put your own versions and endpoints in it.\n", flags.output);
  return 0;
}

int init_from_openapi(const InitFlags& flags) {
  const auto folder = std::filesystem::path(flags.output).parent_path().string();
  const InitDocuments documents(flags.documents, flags.output, flags.force);
  auto draft = inference::draft_from_openapi(documents.files(), folder, selector_from_flag(flags.select));
  const auto contract = inference::load_draft(flags.output, draft, documents.files());
  draft.text += inference::excluded_endpoints_section(contract, exclusions_from(flags.target), draft);
  documents.save();
  save_contract(flags, draft.text);
  print_guesses(draft.guesses);
  print_omitted_operations(contract);
  if (flags.output == standard_output) return 0;
  fmt::print(
      stderr,
      "Wrote {0}, with {1} and {2}. Read it, then run:\n  pinproof check {0} --url URL{3}\n  pinproof mock {0}\n",
      flags.output, counted(contract.endpoints.size(), "endpoint"), counted(contract.resources.size(), "collection"),
      contract.auth ? " --key default=SECRET" : "");
  return 0;
}

int init_from_traffic(const InitFlags& flags) {
  auto traffic = har::select_api_traffic(har::load_archive(*flags.traffic));
  drift::CredentialHider hider;
  for (auto& entry : traffic.entries) {
    // Hiding could change the type of a field, and no value of a response is written.
    auto hidden = entry;
    hider.hide(hidden);
    entry.request = std::move(hidden.request);
  }
  const auto is_safe = [&](std::string_view text) {
    constexpr std::size_t longest = 4000;
    HttpRequest request{.body = std::string(text)};
    hider.hide(request);
    return text.size() <= longest && request.body == text && reports::printable_length(text) == text.size() &&
           text.find(reports::hidden) == std::string_view::npos;
  };
  try {
    const auto inferred = inference::draft_from_traffic(
        traffic, {selector_from_flag(flags.select), exclusions_from(flags.target), is_safe});
    save_contract(flags, inferred.text);
    for (const auto& note : inferred.notes) fmt::print(stderr, "{}\n", note.line());
    if (flags.output == standard_output) return 0;
    fmt::print(stderr, "\nWrote {0}. Read it, then run:\n  pinproof check {0} --url {1}{2}{3} --traffic {4}\n",
               flags.output, is_safe(inferred.url) ? inferred.url : "URL",
               inferred.requires_api_key ? " --key default=SECRET" : "", inferred.requires_headers ? " -H ..." : "",
               *flags.traffic);
    return 0;
  } catch (const harness::Stopped& stopped) {
    fmt::print(stderr, "{}\n", stopped.what());
    return static_cast<int>(reports::Outcome::unjudged);
  }
}

int init_from_url(const InitFlags& flags) {
  const Contract blank{.name = "a new contract", .keys = {{"default"}}};
  const auto deployment = deployment_from(flags.target, blank);
  const auto hints = hints_from(flags, deployment);
  // The inference knows only the first token of a --key-command.
  const auto without_later_tokens = [&](const std::string& text) {
    std::vector<reports::Secret> tokens;
    add_renewed_secrets(tokens, deployment.options, blank);
    return reports::Redactor(tokens).redact(text);
  };
  try {
    const auto inferred = inference::infer_contract(deployment.options, hints, harness::network(deployment.network));
    save_contract(flags, without_later_tokens(inferred.text));
    for (const auto& note : inferred.notes)
      fmt::print(stderr, "{}\n", reports::mask_credentials(without_later_tokens(note.line())));
    if (flags.output == standard_output) return 0;
    fmt::print(stderr, "\nWrote {} after {}. Read it, then run:\n  pinproof check {} --url {}{}\n", flags.output,
               counted(inferred.requests, "request"), flags.output, inferred.url, credential_flags(flags, inferred));
    return 0;
  } catch (const harness::Stopped& stopped) {
    const auto reason = reports::Redactor(deployment.secrets).redact(without_later_tokens(stopped.what()));
    fmt::print(stderr, "{}\n", reports::printable(reports::mask_credentials(reason)));
    return interrupted_status().value_or(static_cast<int>(reports::Outcome::unjudged));
  }
}

int run_init(const InitFlags& flags) {
  OverwriteGuard guard({{"the new contract", flags.output}});
  guard.protect(flags.target);
  // This error comes first, because the next one suggests --force, which would not help here.
  for (const auto& file : flags.documents) guard.protect(document_file(file).path);
  if (flags.traffic) guard.protect(*flags.traffic);
  reject_existing_output(flags);
  require_writable(flags.output);
  if (flags.suite) return init_from_suite(flags);
  if (flags.traffic) return init_from_traffic(flags);
  if (!flags.documents.empty()) return init_from_openapi(flags);
  if (!flags.target.url && flags.endpoints.empty()) {
    throw InputError("init needs a source: --url URL, --openapi FILE..., --traffic FILE.har, or --from SUITE");
  }
  return init_from_url(flags);
}

}  // namespace

Command init_command() {
  const auto flags = std::make_shared<InitFlags>();
  Command command{.name = "init",
                  .summary = "Generate a contract from a running API, OpenAPI documents, traffic or a built-in suite",
                  .usage = "(--url URL | --openapi FILE... | --traffic FILE | --from SUITE) [OPTIONS]",
                  .footer = R"(Examples:
  pinproof init --url https://staging.example.com --route /widgets /widgets/1 --key default=$TOKEN -o api.yaml
  pinproof init --url http://127.0.0.1:8080 --route /orders --select header:Acme-Release --known 2025-06-01
  pinproof init --openapi v1.yaml v2.yaml -o api.yaml
  pinproof init --openapi 2025-01-15=v1.yaml 2025-07-15=v2.yaml --select header:Acme-Version -o api.yaml
  pinproof init --from layers -o api.yaml)",
                  .run = [flags] { return run_init(*flags); }};
  const Words offline_sources{"--openapi", "--traffic", "--from"};
  command.add("--route PATH...", store_endpoint(flags->endpoints),
              "The endpoints to probe, with real ids: PATH, or 'METHOD PATH [JSON]' for another read (default: those "
              "in the API's OpenAPI document)",
              {.excludes = offline_sources});
  command.add("--openapi FILE...", &flags->documents,
              "Read an OpenAPI document (a file or a URL), or one for each version; VERSION=FILE names the version");
  command.add("--traffic FILE", &flags->traffic, "Read recorded traffic from a HAR file, and send no request",
              {.excludes = {"--openapi", "--from"}});
  command.add("--from SUITE", &flags->suite,
              "Write a short contract that extends a built-in suite (one provider's rules; see `pinproof list suites`)",
              {.excludes = {"--openapi", "--select"}, .completions = suite_names});
  command.add("--select PLACE", &flags->select,
              "Where requests send the version: header:NAME, query:NAME, media-type:PARAMETER or path");
  command.add("--known VERSION...", &flags->known, "Versions that the server is known to support",
              {.excludes = offline_sources});
  command.add("-o, --output FILE", &flags->output,
              "The file to write, or - for standard output (default: pinproof.yaml)");
  command.add("--force", &flags->force, "Replace the file if it exists");
  add_target_flags(command, flags->target);
  for (auto& flag : command.flags) {
    if (flag.section != target_section) continue;
    flag.rules.excludes = flag.name == "--exclude" ? Words{"--from"} : offline_sources;
  }
  return command;
}

}  // namespace pinproof::cli
