#include "cli/flags.hpp"

#include <cstdlib>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "contract/load/limits.hpp"
#include "formats/text/error.hpp"
#include "formats/text/files.hpp"
#include "formats/text/text.hpp"

namespace pinproof::cli {
namespace {

/// The years are those of a contract's dates, since a range of versions grows by one for each day up to this time.
Instant read_now_flag(const std::string& text) {
  const auto now = parse_instant(trim(text));
  if (!now) {
    throw InputError(
        fmt::format("--now {}: expected a date or a time, as in 2026-08-01 or 2026-08-01T09:30:00Z", text));
  }
  if (date_of(*now) < contract_limits::earliest_day || date_of(*now) > contract_limits::latest_day) {
    throw InputError(fmt::format("--now {}: expected a year from 1970 to 2199", text));
  }
  return *now;
}

std::string read_endpoint_flag(const std::string& text) {
  auto target = trim(text);
  if (equal_ignoring_case(target.substr(0, 4), "GET ")) target = trim(target.substr(4));
  if (is_web_address(target)) {
    throw InputError(
        "--route takes a path, and the URL of a deployment needs --url before it: --url URL --route /orders");
  }
  if (!target.starts_with('/')) throw InputError(fmt::format("--route {} is not a path: it starts with a slash", text));
  return std::string(target);
}

}  // namespace

void add_contract_argument(CLI::App& command, std::string& contract) {
  command.add_option("CONTRACT", contract, "A built-in suite's name, or a contract's path")->required();
}

CLI::Option* add_now_flag(CLI::App& command, std::optional<Instant>& now, const std::string& help) {
  const auto take = [&now](const std::string& text) { now = read_now_flag(text); };
  return command.add_option_function<std::string>("--now", take, help)->type_name("TIME");
}

CLI::Option* add_endpoint_flag(CLI::App& command, std::vector<std::string>& targets, const std::string& help) {
  const auto take = [&targets](const std::vector<std::string>& texts) {
    for (const auto& text : texts) targets.push_back(read_endpoint_flag(text));
  };
  return command.add_option_function<std::vector<std::string>>("--route", take, help)->type_name("PATH");
}

CLI::Option* add_repeated_flag(CLI::App& command, const std::string& name, std::vector<std::string>& values,
                               const std::string& value_name, const std::string& help) {
  return command.add_option(name, values, help)->type_name(value_name)->allow_extra_args(false);
}

CLI::Option* within(double least, double most, CLI::Option* flag) {
  return flag->each([least, most, name = flag->get_name()](const std::string& text) {
    char* end = nullptr;
    const double number = std::strtod(text.c_str(), &end);
    if (*end == '\0' && number >= least && number <= most) return;
    throw InputError(fmt::format("{} {}: expected a number from {} to {}", name, text, least, most));
  });
}

}  // namespace pinproof::cli
