#include <filesystem>
#include <memory>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/flags.hpp"
#include "cli/io.hpp"
#include "cli/overwrite_guard.hpp"
#include "cli/target.hpp"
#include "contract/load/load.hpp"
#include "formats/text/text.hpp"
#include "inference/infer.hpp"
#include "inference/openapi/draft.hpp"
#include "reports/printable.hpp"
#include "reports/redaction/masking/mask.hpp"
#include "reports/redaction/redactor.hpp"

namespace pinproof::cli {
namespace {

struct InitFlags {
  std::string output = "pinproof.yaml";
  bool force = false;
  std::optional<std::string> suite;
  std::vector<std::string> descriptions;
  TargetFlags target;
  std::vector<std::string> endpoints;
  std::string select;
  std::vector<std::string> known;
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
      throw InputError("--known takes a version as a request spells it, as in --known 1.2");
    }
  }
  for (const auto& header : flags.target.headers) {
    hints.credential_headers.emplace_back(trim(header.substr(0, header.find(':'))));
  }
  return hints;
}

void refuse_to_overwrite(const InitFlags& flags) {
  std::error_code error;
  if (flags.output != standard_output && !flags.force &&
      std::filesystem::exists(std::filesystem::symlink_status(flags.output, error))) {
    throw InputError(fmt::format("{} exists; replace it with --force, or name another file with -o", flags.output));
  }
}

/// Asks again whether the file exists, since probing takes a while.
void deliver_contract(const InitFlags& flags, const std::string& text) {
  refuse_to_overwrite(flags);
  write_output(flags.output, text);
}

/// What `check` needs besides the URL, without the secrets themselves.
std::string credential_flags(const InitFlags& flags, const inference::Inferred& inferred) {
  const bool has_headers = !flags.target.headers.empty();
  const bool has_key = inferred.needs_key && (!has_headers || !flags.target.keys.empty());
  return fmt::format("{}{}", has_key ? " --key default=SECRET" : "", has_headers ? " -H ..." : "");
}

int init_from_suite(const InitFlags& flags) {
  deliver_contract(flags, inference::starter_contract(*flags.suite));
  if (flags.output != standard_output)
    fmt::print(stderr, "Wrote {}. Put your own versions and routes in it.\n", flags.output);
  return 0;
}

int init_from_descriptions(const InitFlags& flags) {
  const auto folder = std::filesystem::path(flags.output).parent_path().string();
  auto draft = draft_from_openapi(flags.descriptions, folder, selector_from_flag(flags.select));
  const auto contract = parse_contract(flags.output, draft.text);
  draft.text += inference::excluded_endpoints_section(contract, exclusions_from(flags.target));
  deliver_contract(flags, draft.text);
  for (const auto& guess : draft.guesses) fmt::print(stderr, "guessed  {}\n", guess);
  if (flags.output == standard_output) return 0;
  fmt::print(
      stderr,
      "Wrote {0}, with {1} and {2}. Read it, then run:\n  pinproof check {0} --url URL{3}\n  pinproof mock {0}\n",
      flags.output, counted(contract.endpoints.size(), "route"), counted(contract.resources.size(), "collection"),
      contract.auth ? " --key default=SECRET" : "");
  return 0;
}

int init_from_url(const InitFlags& flags) {
  const auto deployment = deployment_from(flags.target, {.name = "a new contract", .keys = {{"default"}}});
  const auto hints = hints_from(flags, deployment);
  try {
    const auto inferred = inference::infer_contract(deployment.options, hints, harness::network(deployment.network));
    deliver_contract(flags, inferred.text);
    for (const auto& note : inferred.notes) fmt::print(stderr, "{}\n", reports::mask_credentials(note.line()));
    if (flags.output == standard_output) return 0;
    fmt::print(stderr, "\nWrote {} after {}. Read it, then run:\n  pinproof check {} --url {}{}\n", flags.output,
               counted(inferred.requests, "request"), flags.output, inferred.url, credential_flags(flags, inferred));
    return 0;
  } catch (const harness::Stopped& stopped) {
    const auto reason = reports::Redactor(deployment.secrets).redact(stopped.what());
    fmt::print(stderr, "{}\n", reports::printable(reports::mask_credentials(reason)));
    return interrupted_status().value_or(static_cast<int>(reports::Outcome::unjudged));
  }
}

int run_init(const InitFlags& flags) {
  OverwriteGuard guard({{"the new contract", flags.output}});
  guard.protect(flags.target);
  // Before the advice to use --force, which would not help.
  for (const auto& file : flags.descriptions) guard.protect(file);
  refuse_to_overwrite(flags);
  require_writable(flags.output);
  if (flags.suite) return init_from_suite(flags);
  if (!flags.descriptions.empty()) return init_from_descriptions(flags);
  if (!flags.target.url && flags.endpoints.empty()) {
    throw InputError("say what to start from: --url URL --route PATH..., --openapi FILE..., or --from SUITE");
  }
  return init_from_url(flags);
}

}  // namespace

Run declare_init(CLI::App& command) {
  auto flags = std::make_shared<InitFlags>();
  auto* endpoints = add_endpoint_flag(command, flags->endpoints, "Probe these GET routes of --url; give real ids");
  auto* descriptions =
      command.add_option("--openapi", flags->descriptions, "Read an OpenAPI description, or one for each version")
          ->type_name("FILE");
  auto* suite = command.add_option("--from", flags->suite, "Start a short contract that extends a built-in suite")
                    ->type_name("SUITE");
  auto* select = command
                     .add_option("--select", flags->select,
                                 "Where the version goes: header:NAME, query:NAME, media-type:PARAMETER or path")
                     ->type_name("PLACE");
  command.add_option("--known", flags->known, "Versions that --url serves, to start from")
      ->type_name("VERSION")
      ->needs(endpoints);
  command
      .add_option("-o,--output", flags->output, "Where to write it; by default pinproof.yaml, and - is standard output")
      ->type_name("FILE");
  command.add_flag("--force", flags->force, "Replace the file if it exists");
  add_target_flags(command, flags->target);
  for (auto* flag : command.get_options()) {
    if (flag->get_name() == "--exclude") {
      flag->excludes(suite);
    } else if (flag == endpoints || flag->get_group() == target_group) {
      flag->excludes(descriptions)->excludes(suite);
    }
  }
  suite->excludes(descriptions)->excludes(select);
  command.footer(
      "Examples:\n"
      "  pinproof init --url https://staging.example.com --route /widgets /widgets/1 --key default=$TOKEN -o api.yaml\n"
      "  pinproof init --url http://127.0.0.1:8080 --route /orders --select header:Acme-Release --known 2025-06-01\n"
      "  pinproof init --openapi v1.yaml v2.yaml -o api.yaml\n"
      "  pinproof init --from layers -o api.yaml");
  return [flags] { return run_init(*flags); };
}

}  // namespace pinproof::cli
