#include "reports/baseline.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_set>

#include <fmt/core.h>

#include "formats/document.hpp"
#include "formats/text.hpp"
#include "reports/printable.hpp"
#include "reports/read.hpp"
#include "reports/wording.hpp"

namespace pinproof::reports {
namespace {

constexpr int baseline_version = 1;

/// An entry for the very id wins over a glob, so that it can give a reason of its own.
const Baseline::Entry* entry_for(const Baseline& baseline, const std::string& id) {
  const auto& entries = baseline.entries;
  auto entry = std::ranges::find(entries, id, &Baseline::Entry::pattern);
  if (entry == entries.end()) {
    entry = std::ranges::find_if(entries, [&](const auto& candidate) { return glob_matches(candidate.pattern, id); });
  }
  return entry == entries.end() ? nullptr : &*entry;
}

bool now_passes(const Baseline::Entry& entry, const Report& report, Coverage coverage) {
  bool ran = false;
  for (const auto& result : report.results) {
    if (!glob_matches(entry.pattern, result.id)) continue;
    if (result.status != Status::pass) return false;
    ran = ran || coverage == Coverage::whole || entry.pattern == result.id;
  }
  return ran;
}

}  // namespace

Baseline Baseline::read(const Node& document) {
  require_format(document, "baseline", baseline_version);
  document.allow_keys({"pinproof_baseline", "known"});
  Baseline baseline;
  const auto* known = document.find("known");
  if (known == nullptr) return baseline;
  for (const auto& item : known->as_list()) {
    item.allow_keys({"id", "reason"});
    const auto* reason = item.find("reason");
    const bool has_reason = reason != nullptr && !reason->is_null();
    baseline.entries.push_back({item.require("id").as_text(), has_reason ? std::string(trim(reason->as_text())) : ""});
  }
  return baseline;
}

std::string Baseline::text() const {
  auto text = fmt::format("pinproof_baseline: {}\nknown:{}\n", baseline_version, entries.empty() ? " []" : "");
  for (const auto& entry : entries) {
    text += fmt::format("  - id: {}\n    reason: {}\n", yaml_string(entry.pattern), yaml_string(entry.reason));
  }
  return text;
}

void Baseline::add(const Baseline& other) {
  std::unordered_set<std::string> patterns;
  for (const auto& entry : entries) patterns.insert(entry.pattern);
  for (const auto& entry : other.entries) {
    if (patterns.insert(entry.pattern).second) entries.push_back(entry);
  }
}

void Baseline::apply(Report& report, Coverage coverage) const {
  for (auto& result : report.results) {
    const auto* entry = is_finding(result) ? entry_for(*this, result.id) : nullptr;
    result.excuse = entry == nullptr ? std::nullopt : std::optional(entry->reason);
  }
  report.fixed.clear();
  for (const auto& entry : entries) {
    if (now_passes(entry, report, coverage)) report.fixed.push_back(entry.pattern);
  }
}

Baseline Baseline::updated(const SealedReport& report, Coverage coverage) const {
  auto next = *this;
  std::erase_if(next.entries, [&](const Entry& entry) { return now_passes(entry, *report, coverage); });
  for (const auto& result : report->results) {
    if (!is_finding(result) || entry_for(*this, result.id) != nullptr) continue;
    // A star in an id would stand for other ids too.
    next.entries.push_back({replace_all(result.id, "*", "?"), result.excuse.value_or(message_of(result))});
  }
  return next;
}

}  // namespace pinproof::reports
