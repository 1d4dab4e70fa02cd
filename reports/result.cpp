#include "reports/result.hpp"

#include <algorithm>

namespace pinproof::reports {

const std::vector<std::string>& status_names() {
  static const std::vector<std::string> names{"pass", "fail", "warn", "skip", "error"};
  return names;
}

std::string_view name_of(Status status) { return status_names().at(static_cast<std::size_t>(status)); }

std::string_view name_of(Level level) { return level == Level::must ? "must" : "should"; }

std::string_view name_of(Outcome outcome) {
  switch (outcome) {
    case Outcome::conforms: return "conforms";
    case Outcome::violations: return "violations";
    case Outcome::unjudged: return "unjudged";
  }
  return {};
}

bool is_finding(const Result& result) { return result.status == Status::fail || result.status == Status::warn; }

bool is_violation(const Result& result, const Report& report) {
  return is_finding(result) && !result.excuse && (result.status == Status::fail || report.strict);
}

void Summary::add(const Result& result) {
  switch (result.status) {
    case Status::pass: ++passed; break;
    case Status::fail: ++failed; break;
    case Status::warn: ++warned; break;
    case Status::skip: ++skipped; break;
    case Status::error: ++errored; break;
  }
  if (is_finding(result) && result.excuse) ++(result.status == Status::fail ? known_failures : known_warnings);
}

Summary summarize(const Report& report) {
  Summary summary;
  for (const auto& result : report.results) summary.add(result);
  return summary;
}

Outcome outcome_of(const Report& report) {
  if (std::ranges::any_of(report.results, [&](const Result& result) { return is_violation(result, report); })) {
    return Outcome::violations;
  }
  const auto summary = summarize(report);
  const bool judged = summary.passed + summary.failed + summary.warned > 0 || !report.verdict.empty();
  return judged && summary.errored == 0 ? Outcome::conforms : Outcome::unjudged;
}

}  // namespace pinproof::reports
