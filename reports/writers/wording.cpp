#include "reports/writers/wording.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include <fmt/core.h>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"
#include "reports/printable.hpp"

namespace pinproof::reports {
namespace {

constexpr std::size_t longest_detail = 400;
constexpr std::size_t most_differences = 6;
constexpr std::size_t most_further_evidence = 2;

std::string joined_if_given(std::initializer_list<std::string> pieces, std::string_view separator) {
  std::vector<std::string> given(pieces);
  std::erase(given, "");
  return join(given, separator);
}

std::string prefixed_if_given(std::string_view prefix, const std::string& text) {
  return text.empty() ? "" : std::string(prefix) + text;
}

/// What was found, in as few words as the evidence allows.
std::string gist_of(const Evidence& evidence) {
  return evidence.got.empty() && !evidence.differences.empty() ? evidence.differences.front() : evidence.got;
}

std::string request_of(const Evidence& evidence) {
  if (!evidence.exchange) return "";
  const auto& request = evidence.exchange->request;
  const auto url = Url::parse(request.target);
  return request.method + " " + (url ? url->target : request.target);
}

void add_detail(std::vector<Detail>& details, std::string label, std::string_view text) {
  if (!text.empty()) details.push_back({std::move(label), printable(shortened(text, longest_detail))});
}

void add_in_full(std::vector<Detail>& details, const Evidence& evidence) {
  add_detail(details, "expected", evidence.expected);
  add_detail(details, "got", evidence.got);
  const auto& differences = evidence.differences;
  const auto shown = differences.size() > most_differences ? most_differences - 1 : differences.size();
  for (const auto& difference : std::span(differences).first(shown)) add_detail(details, "differs", difference);
  if (shown < differences.size()) add_detail(details, "differs", fmt::format("in {} more", differences.size() - shown));
}

void add_in_brief(std::vector<Detail>& details, std::span<const Evidence> evidence) {
  const auto brief = [](const Evidence& one) { return joined_if_given({request_of(one), gist_of(one)}, ": "); };
  std::vector<std::string> told{brief(evidence.front())};
  for (const auto& further : evidence.subspan(1)) {
    if (told.size() > most_further_evidence) break;
    auto text = brief(further);
    if (std::ranges::count(told, text) > 0) continue;
    add_detail(details, "also", text);
    told.push_back(std::move(text));
  }
}

}  // namespace

std::string title_of(const Report& report) {
  return printable(joined_if_given({"pinproof", report.command, report.contract}, " "));
}

std::string headline_of(const Report& report) {
  const auto outcome = outcome_of(report);
  if (outcome == Outcome::unjudged) return "Could not judge";
  if (!report.verdict.empty()) return printable(to_upper(report.verdict.substr(0, 1)) + report.verdict.substr(1));
  if (outcome == Outcome::violations) return "Does not conform";
  return summarize(report).known() > 0 ? "No new violations" : "Conforms";
}

std::string tally_of(const Summary& summary) {
  const auto some = [](int count, const char* word) { return count == 0 ? "" : fmt::format("{} {}", count, word); };
  const auto statuses =
      joined_if_given({some(summary.passed, "passed"), some(summary.failed, "failed"), some(summary.warned, "warned"),
                       some(summary.skipped, "skipped"), some(summary.errored, "errored")},
                      ", ");
  return joined_if_given({statuses, some(summary.known(), "known")}, "; ");
}

std::string_view mark_of(const Summary& summary) {
  if (summary.failed > summary.known_failures) return "fail";
  if (summary.errored > 0) return "error";
  if (summary.warned > summary.known_warnings) return "warn";
  if (summary.known() > 0) return "known";
  return summary.passed > 0 ? "pass" : "skip";
}

std::string effort_of(const Report& report) {
  if (report.requests <= 0) return "";
  auto requests = counted(static_cast<std::size_t>(report.requests), "request");
  const auto milliseconds = report.duration.count();
  if (milliseconds <= 0) return requests;
  if (milliseconds < 1000) return fmt::format("{} in {} ms", requests, milliseconds);
  return fmt::format("{} in {:.1f} s", requests, static_cast<double>(milliseconds) / 1000);
}

std::vector<std::string> notes_of(const Report& report) {
  auto notes = report.notes;
  for (const auto& entry : report.fixed) notes.push_back(entry + " now passes: remove it from the baseline");
  for (auto& note : notes) note = printable(note);
  return notes;
}

std::string_view mark_of(const Result& result) { return result.excuse ? "known" : name_of(result.status); }

std::string label_of(const Result& result) { return to_upper(mark_of(result)); }

std::string scenario_of(const Result& result) {
  return printable(result.scenario.empty() ? result.id : result.scenario);
}

std::string title_of(const Result& result) {
  return result.subject.empty() ? printable(result.id) : scenario_of(result) + "  " + printable(result.subject);
}

std::string message_of(const Result& result) {
  std::string message;
  if (is_finding(result) && !result.evidence.empty()) {
    const auto& first = result.evidence.front();
    const auto found = first.got.empty() || first.expected.empty() ? gist_of(first) : "got " + first.got;
    message = joined_if_given({prefixed_if_given("expected ", first.expected), found}, "; ");
  }
  if (message.empty()) message = result.reason.empty() ? result.requirement : result.reason;
  return printable(shortened(message, longest_detail));
}

std::string frequency_of(const Result& result) {
  if (result.count < 2) return "";
  if (const auto& named = result.operations; !named.empty()) {
    const auto shown = std::span(named).first(std::min<std::size_t>(named.size(), 2));
    return fmt::format("in {} operations: {}{}", result.count, join(shown, ", "),
                       result.count > std::ssize(shown) ? ", …" : "");
  }
  if (result.checked < result.count) return fmt::format("{} times", result.count);
  const bool of_responses = !result.evidence.empty() && result.evidence.front().exchange;
  return fmt::format("in {} of {} {}", result.count, result.checked, of_responses ? "responses" : "cases");
}

std::vector<Detail> details_of(const Result& result) {
  std::vector<Detail> details;
  for (const auto& sentence : {result.requirement, result.reason}) {
    if (!sentence.empty()) details.push_back({"", printable(trim(sentence))});
  }
  if (result.excuse) add_detail(details, "known", result.excuse->empty() ? "listed in the baseline" : *result.excuse);
  if (!result.evidence.empty()) add_in_full(details, result.evidence.front());
  add_detail(details, "seen", frequency_of(result));
  if (!result.evidence.empty()) add_in_brief(details, result.evidence);
  if (curl_of(result).empty()) add_detail(details, "at", place_of(result));
  return details;
}

std::string margin_of(const Detail& detail) { return detail.label.empty() ? "" : fmt::format("{:<10}", detail.label); }

std::string curl_of(const Result& result) {
  if (result.evidence.empty() || !result.evidence.front().exchange) return "";
  return printable(result.evidence.front().exchange->curl);
}

std::string place_of(const Result& result) {
  if (!result.location) return "";
  const auto line = result.location->line;
  return printable(result.location->file) + (line > 0 ? fmt::format(":{}", line) : "");
}

std::string account_of(const Result& result) {
  std::string account;
  for (const auto& detail : details_of(result)) account += margin_of(detail) + detail.text + "\n";
  if (const auto curl = curl_of(result); !curl.empty()) account += curl + "\n";
  return account;
}

}  // namespace pinproof::reports
