#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "contract/lint/rules.hpp"
#include "formats/http/http.hpp"
#include "formats/text/text.hpp"

namespace pinproof::lint_rules {
namespace {

bool is_listed_version(const Contract& contract, const VersionFormat& format, std::string_view text) {
  return std::ranges::any_of(contract.versions.supported.listed,
                             [&](const Version& version) { return format.serialize(version) == text; });
}

void versions_in_media_types(const Contract& contract, Findings& findings) {
  const auto& listed = contract.versions.supported.listed;
  if (listed.empty()) return;
  // A media type may keep its name in later versions, so only the newest version suggests a mistake.
  const auto name = fmt::format(".v{}+", listed.back().text);
  for (const auto& selector : contract.selectors) {
    if (selector.media_type.find(name) == std::string::npos) continue;
    findings.push_back({contract.sections.at("select"),
                        fmt::format("the media type {} names one version", selector.media_type),
                        fmt::format("write \"{}\"", replace_all(selector.media_type, name, ".v{version}+"))});
  }
}

void misplaced_versions(const Contract& contract, Findings& findings) {
  versions_in_media_types(contract, findings);
  const auto* selector = contract.path_selector();
  if (selector == nullptr || selector->is_anywhere_in_path) return;
  auto segment = selector->format;
  segment.before.erase(0, segment.before.rfind('/') + 1);
  if (segment.before.empty()) return;
  for (const auto& endpoint : contract.endpoints) {
    const auto segments = split(endpoint.path.text, '/');
    const auto is_version = [&](std::string_view it) {
      return it == segment.around("{version}") || is_listed_version(contract, segment, it);
    };
    if (!endpoint.versioned || std::ranges::none_of(segments, is_version)) continue;
    findings.push_back({endpoint.place,
                        fmt::format("{} has a version in its path, and also gets the selector's prefix", endpoint.name),
                        fmt::format("if the version is not at the start of the path, write 'path: \"{}\"'",
                                    segment.around("{version}"))});
  }
}

/// YAML reads an unquoted {version} as a mapping with one key and no value.
bool has_unquoted_placeholder(const Json& value) {
  if (value.is_object() && value.size() == 1 && value.contains("version") && value["version"].is_null()) return true;
  return value.is_structured() && std::ranges::any_of(value, has_unquoted_placeholder);
}

void suspect_requests(const Contract& contract, Findings& findings) {
  for (const auto& endpoint : contract.endpoints) {
    const auto& response = endpoint.body;
    const bool has_request_as_response =
        response && response->is_object() && (response->contains("method") || response->contains("query")) &&
        !response->contains("data") && !response->contains("result") && response->size() <= 4;
    if (endpoint.read_only && endpoint.method == "POST" && endpoint.examples.empty() && has_request_as_response) {
      findings.push_back({endpoint.place,
                          fmt::format("{} sends no body, because 'body' is its response", endpoint.name),
                          "write the request under 'request'"});
    }
    for (const auto& example : endpoint.examples) {
      if (!has_unquoted_placeholder(*example.body)) continue;
      findings.push_back(
          {example.place, "this request has {version} without quotes, so it is a mapping", "write \"{version}\""});
    }
    for (const auto& header : endpoint.headers) {
      if (!equal_ignoring_case(header.name, "Content-Type") || endpoint.examples.empty()) continue;
      if (MediaType::parse(header.value.value_or("")).essence.starts_with("multipart/")) {
        findings.push_back({endpoint.place,
                            fmt::format("the request of {} is sent as JSON, not as multipart", endpoint.name),
                            "use a JSON or a form media type, or exclude the endpoint"});
      }
    }
  }
}

void extensions_in_paths(const Contract& contract, Findings& findings) {
  for (const auto& endpoint : contract.endpoints) {
    const auto& path = endpoint.path.text;
    if (endpoint.resource.empty() || endpoint.method != "GET" || path.find(".json/{") == std::string::npos) continue;
    findings.push_back({endpoint.place, fmt::format("a {} is read at {}", endpoint.resource, path),
                        "if the extension follows the id, add 'record_path'"});
  }
}

}  // namespace

const std::vector<Rule> likely_mistake_rules{
    {"misplaced-version", Level::warning, misplaced_versions},
    {"suspect-request", Level::warning, suspect_requests},
    {"extension-in-path", Level::warning, extensions_in_paths},
};

}  // namespace pinproof::lint_rules
