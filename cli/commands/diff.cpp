#include "compat/diff.hpp"

#include <future>
#include <memory>
#include <optional>
#include <string>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/flags.hpp"
#include "cli/output.hpp"
#include "cli/overwrite_guard.hpp"
#include "compat/policy/bump.hpp"
#include "contract/versions/version.hpp"
#include "formats/text/text.hpp"

namespace pinproof::cli {
namespace {

struct DiffSide {
  std::string file;
  std::optional<std::string> version;
};

struct DiffArguments {
  DiffSide before;
  DiffSide after;
  std::string policy{compat::default_policy};
  std::optional<Instant> now;
  OutputOptions output;
};

openapi::Document load_diff_side(const DiffSide& side, std::string_view version_flag) {
  if (side.version && !compat::is_readable_version(without_time_of_day(*side.version))) {
    throw InputError(
        fmt::format("{} {}: expected numbers or a date, as in 1.4, v2 or 2026-08-01", version_flag, *side.version));
  }
  auto description = openapi::load_openapi(side.file);
  if (side.version) {
    description.version = without_time_of_day(*side.version);
    description.version_place = {};
  }
  return description;
}

int run_diff(const DiffArguments& arguments) {
  OverwriteGuard guard(outputs_of(arguments.output));
  const auto now = arguments.now.value_or(system_now());
  const auto policy = compat::load_policy(arguments.policy);
  // Reading the files is most of the work.
  auto after = std::async([&] { return load_diff_side(arguments.after, "--new-version"); });
  const auto before = load_diff_side(arguments.before, "--old-version");
  return publish(compat::diff_documents(before, after.get(), policy, now), arguments.output);
}

}  // namespace

Run declare_diff(CLI::App& command) {
  auto arguments = std::make_shared<DiffArguments>();
  command.add_option("OLD", arguments->before.file, "A Swagger 2.0 or OpenAPI 3 description, as YAML or JSON")
      ->required();
  command.add_option("NEW", arguments->after.file, "The description that is to follow it")->required();
  command
      .add_option("--policy", arguments->policy, "What counts as breaking: a file, " + one_of(compat::policy_names()))
      ->type_name("POLICY");
  command.add_option("--old-version", arguments->before.version, "Use this for OLD's info.version")
      ->type_name("VERSION");
  command.add_option("--new-version", arguments->after.version, "Use this for NEW's info.version")
      ->type_name("VERSION");
  add_now_flag(command, arguments->now, "Judge sunsets as of this date or time");
  add_output_options(command, arguments->output);
  command.footer(R"(Examples:
  pinproof diff released.yaml openapi.yaml
  pinproof diff old.json new.json --policy our-policy.yaml --new-version 2.0.0 --report sarif=diff.sarif)");
  return [arguments] { return run_diff(*arguments); };
}

}  // namespace pinproof::cli
