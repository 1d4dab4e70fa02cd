#include <algorithm>
#include <string>
#include <unordered_map>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/json.hpp"
#include "formats/text.hpp"
#include "formats/url.hpp"
#include "reports/printable.hpp"
#include "reports/wording.hpp"
#include "reports/writers.hpp"

namespace pinproof::reports {
namespace {

/// Even in SARIF's plain text, `{0}` is a placeholder and `[a](b)` a link.
Json sarif_message(std::string_view text) {
  return {{"text", replace_all(replace_all(replace_all(text, "{", "{{"), "}", "}}"), "](", "] (")}};
}

Json sarif_rule(const Result& result) {
  const auto description =
      sarif_message(result.requirement.empty() ? scenario_of(result) : printable(result.requirement));
  Json rule;
  rule["id"] = scenario_of(result);
  rule["shortDescription"] = description;
  rule["fullDescription"] = description;
  rule["help"] = description;
  rule["defaultConfiguration"]["level"] = result.level == Level::must ? "error" : "warning";
  return rule;
}

/// The name under which a path is relative to pinproof's own sources, and not to the user's repository.
constexpr const char* built_in_base = "PINPROOF";

/// Code scanning services refuse a result that names no file, and annotate only files of the repository. So the
/// user's contract as a whole stands in for a missing line, and for one of the built-in suite that it extends.
Json physical_location(const Result& result, const Report& report) {
  const bool checks_a_suite = report.contract.find_first_of("./") == std::string::npos;
  const Location whole{checks_a_suite ? fmt::format("suites/{}/contract.yaml", report.contract) : report.contract};
  auto location = result.location.value_or(whole);
  const bool is_built_in = location.file != report.contract && (glob_matches("suites/*/contract.yaml", location.file) ||
                                                                glob_matches("suites/*/rules.yaml", location.file));
  if (is_built_in && !checks_a_suite) location = whole;

  Json object;
  auto& artifact = object["artifactLocation"];
  artifact["uri"] = (location.file.starts_with('/') ? "file://" : "") + percent_encode(location.file, "/");
  if (is_built_in && checks_a_suite) artifact["uriBaseId"] = built_in_base;
  object["region"]["startLine"] = std::max(location.line, 1);
  if (location.column > 0) object["region"]["startColumn"] = location.column;
  return object;
}

Json sarif_location(const Result& result, const Report& report) {
  Json object;
  if (result.location || !report.contract.empty()) object["physicalLocation"] = physical_location(result, report);
  object["logicalLocations"][0]["fullyQualifiedName"] = result.id;
  return object;
}

Json sarif_result(const Result& result, std::size_t rule_index, const Report& report) {
  auto text = title_of(result);
  for (const auto& detail : details_of(result)) {
    text += "\n" + (detail.label.empty() ? "" : detail.label + ": ") + detail.text;
  }
  Json object;
  object["ruleId"] = scenario_of(result);
  object["ruleIndex"] = rule_index;
  object["level"] = result.status == Status::fail || report.strict ? "error" : "warning";
  object["message"] = sarif_message(text);
  object["locations"][0] = sarif_location(result, report);
  object["partialFingerprints"]["pinproofId/v1"] = result.id;
  object["occurrenceCount"] = std::max(result.count, 1);
  object["suppressions"] = Json::array();
  if (result.excuse) object["suppressions"][0] = {{"kind", "external"}, {"justification", printable(*result.excuse)}};
  if (const auto curl = curl_of(result); !curl.empty()) object["properties"]["curl"] = curl;
  return object;
}

/// An error is about the run, not about the API, so it is a notification and no result.
Json sarif_invocation(const Report& report) {
  auto notifications = Json::array();
  for (const auto& result : report.results) {
    if (result.status != Status::error) continue;
    notifications.push_back(
        {{"level", "error"}, {"message", sarif_message(title_of(result) + ": " + message_of(result))}});
  }
  const bool successful = notifications.empty() && outcome_of(report) != Outcome::unjudged;
  for (const auto& note : notes_of(report)) {
    notifications.push_back({{"level", "note"}, {"message", sarif_message(note)}});
  }
  return {{"executionSuccessful", successful}, {"toolExecutionNotifications", notifications}};
}

}  // namespace

std::string write_sarif(const SealedReport& report) {
  std::unordered_map<std::string, std::size_t> rule_indexes;
  auto rules = Json::array();
  auto results = Json::array();
  for (const auto& result : report->results) {
    if (!is_finding(result)) continue;
    const auto [rule, is_new] = rule_indexes.try_emplace(scenario_of(result), rules.size());
    if (is_new) rules.push_back(sarif_rule(result));
    results.push_back(sarif_result(result, rule->second, *report));
  }
  Json log;
  log["$schema"] = "https://json.schemastore.org/sarif-2.1.0.json";
  log["version"] = "2.1.0";
  auto& run = log["runs"][0];
  run["tool"]["driver"] = {{"name", "pinproof"}, {"version", PINPROOF_VERSION}, {"rules", rules}};
  run["invocations"][0] = sarif_invocation(*report);
  run["originalUriBaseIds"][built_in_base]["description"] =
      sarif_message("pinproof's sources, for its built-in suites");
  run["columnKind"] = "unicodeCodePoints";
  run["results"] = std::move(results);
  return log.dump(2, ' ', true) + "\n";
}

}  // namespace pinproof::reports
