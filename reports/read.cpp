#include "reports/read.hpp"

#include <limits>

#include <fmt/core.h>

#include "formats/document/document.hpp"
#include "formats/text/text.hpp"

namespace pinproof::reports {
namespace {

std::string read_text(const Node& node) { return node.as_text(); }

std::string text_at(const Node& object, std::string_view key) {
  const auto* node = object.find(key);
  return node == nullptr ? "" : node->as_text();
}

int count_at(const Node& object, std::string_view key) {
  const auto* node = object.find(key);
  return node == nullptr ? 0 : static_cast<int>(node->as_integer(0, std::numeric_limits<int>::max()));
}

std::optional<Instant> instant_at(const Node& object, std::string_view key) {
  const auto* node = object.find(key);
  return node == nullptr ? std::nullopt : std::optional(node->as_instant());
}

template <typename Item>
std::vector<Item> list_at(const Node& object, std::string_view key, Item (*read)(const Node&)) {
  std::vector<Item> items;
  if (const auto* node = object.find(key)) {
    for (const auto& item : node->as_list()) items.push_back(read(item));
  }
  return items;
}

Field read_header(const Node& node) { return {node.require("name").as_text(), text_at(node, "value")}; }

Exchange read_exchange(const Node& evidence, const Node& request) {
  Exchange exchange{.request = {request.require("method").as_text(),
                                request.require("url").as_text(),
                                {list_at(request, "headers", read_header)},
                                text_at(request, "body")},
                    .curl = text_at(evidence, "curl")};
  if (const auto* response = evidence.find("response")) {
    exchange.response = HttpResponse{
        count_at(*response, "status"), {list_at(*response, "headers", read_header)}, text_at(*response, "body")};
  }
  return exchange;
}

Evidence read_evidence(const Node& node) {
  Evidence evidence{text_at(node, "expected"), text_at(node, "got"), list_at(node, "differences", read_text)};
  if (const auto* request = node.find("request")) evidence.exchange = read_exchange(node, *request);
  return evidence;
}

Status read_status(const Node& node) {
  return node.as_choice<Status>("status", {{"pass", Status::pass},
                                           {"fail", Status::fail},
                                           {"warn", Status::warn},
                                           {"skip", Status::skip},
                                           {"error", Status::error}});
}

Result read_result(const Node& node) {
  Result result;
  result.id = node.require("id").as_text();
  result.status = read_status(node.require("status"));
  if (const auto* level = node.find("level")) {
    result.level = level->as_choice<Level>("level", {{"must", Level::must}, {"should", Level::should}});
  }
  result.scenario = text_at(node, "scenario");
  result.subject = text_at(node, "subject");
  result.requirement = text_at(node, "requirement");
  result.reason = text_at(node, "reason");
  result.checked = count_at(node, "checked");
  result.count = count_at(node, "count");
  result.evidence = list_at(node, "evidence", read_evidence);
  result.verdict = text_at(node, "verdict");
  result.operations = list_at(node, "operations", read_text);
  result.endpoint = text_at(node, "route");
  result.version = text_at(node, "version");
  if (const auto* at = node.find("location")) {
    result.location = {at->require("file").as_text(), count_at(*at, "line"), count_at(*at, "column")};
  }
  if (const auto* excuse = node.find("excuse"); excuse != nullptr && is_finding(result)) {
    result.excuse = excuse->as_text();
  }
  return result;
}

Removal read_removal(const Node& node) {
  return {node.require("subject").as_text(), node.require("announced").as_instant(), instant_at(node, "sunset"),
          text_at(node, "successor")};
}

}  // namespace

void require_format(const Node& document, std::string_view kind, int version) {
  const auto key = fmt::format("pinproof_{}", kind);
  const auto* declared = document.find(key);
  if (declared == nullptr) {
    throw InputError(fmt::format("{} is not a pinproof {}: it has no '{}'", document.place().source->name, kind, key));
  }
  if (parse_digits(declared->as_text()) != version) {
    declared->fail(fmt::format("unknown {} format", kind), fmt::format("this pinproof reads format {}", version));
  }
}

Report read_report(const Node& document) {
  require_format(document, "report", json_report_version);
  // A file without results would look like a run that found no problems.
  document.require("results");
  Report report;
  report.command = text_at(document, "command");
  report.contract = text_at(document, "contract");
  report.target = text_at(document, "target");
  report.time = instant_at(document, "time");
  report.duration = std::chrono::milliseconds(count_at(document, "duration_ms"));
  report.requests = count_at(document, "requests");
  if (const auto* strict = document.find("strict")) report.strict = strict->as_bool();
  report.results = list_at(document, "results", read_result);
  report.notes = list_at(document, "notes", read_text);
  report.removals = list_at(document, "removals", read_removal);
  report.verdict = text_at(document, "verdict");
  report.fixed = list_at(document, "fixed", read_text);
  return report;
}

}  // namespace pinproof::reports
