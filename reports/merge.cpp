#include "reports/merge.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "formats/text.hpp"
#include "reports/wording.hpp"

namespace pinproof::reports {
namespace {

// From best to worst. A check that ran in any part has run, and an excuse never hides an error.
constexpr std::array<std::string_view, 6> mark_order{"skip", "pass", "known", "warn", "error", "fail"};
constexpr std::array<std::string_view, 5> verdict_order{"", "unchanged", "compatible", "review", "breaking"};

bool is_worse(std::span<const std::string_view> order, std::string_view a, std::string_view b) {
  return std::ranges::find(order, a) > std::ranges::find(order, b);
}

int capped_sum(int a, int b) { return a + std::min(b, std::numeric_limits<int>::max() - a); }

void add_distinct(std::vector<std::string>& all, std::span<const std::string> more) {
  for (const auto& text : more) {
    if (!text.empty() && std::ranges::count(all, text) == 0) all.push_back(text);
  }
}

std::string each_distinct(const std::vector<Report>& parts, std::string Report::* field) {
  std::vector<std::string> values;
  for (const auto& part : parts) add_distinct(values, {&(part.*field), 1});
  return join(values, ", ");
}

void merge_result(Result& kept, Result other) {
  constexpr std::size_t most_evidence = 5;
  if (is_worse(mark_order, mark_of(other), mark_of(kept))) std::swap(kept, other);
  kept.checked = capped_sum(kept.checked, other.checked);
  kept.count = capped_sum(kept.count, other.count);
  if (other.status != kept.status) return;
  for (auto& evidence : other.evidence) {
    if (kept.evidence.size() < most_evidence) kept.evidence.push_back(std::move(evidence));
  }
}

std::vector<Result> merged_results(std::vector<Report>& parts) {
  std::vector<Result> results;
  std::unordered_map<std::string, std::size_t> indexes;
  for (auto& part : parts) {
    for (auto& result : part.results) {
      const auto [entry, is_new] = indexes.try_emplace(result.id, results.size());
      if (is_new) {
        results.push_back(std::move(result));
      } else {
        merge_result(results[entry->second], std::move(result));
      }
    }
  }
  return results;
}

void merge_facts(Report& whole, const Report& part) {
  if (part.time && (!whole.time || *part.time < *whole.time)) whole.time = part.time;
  // Shards run side by side.
  whole.duration = std::max(whole.duration, part.duration);
  whole.requests = capped_sum(whole.requests, part.requests);
  whole.strict = whole.strict || part.strict;
  if (is_worse(verdict_order, part.verdict, whole.verdict)) whole.verdict = part.verdict;
  add_distinct(whole.notes, part.notes);
  add_distinct(whole.fixed, part.fixed);
  for (const auto& removal : part.removals) {
    if (std::ranges::count(whole.removals, removal.subject, &Removal::subject) == 0) whole.removals.push_back(removal);
  }
}

}  // namespace

Report merge(std::vector<Report> parts) {
  Report whole{.command = each_distinct(parts, &Report::command),
               .contract = each_distinct(parts, &Report::contract),
               .target = each_distinct(parts, &Report::target),
               .results = merged_results(parts)};
  for (const auto& part : parts) merge_facts(whole, part);
  // What passed in one part may have failed in another.
  for (const auto& result : whole.results) {
    if (result.status == Status::pass) continue;
    std::erase_if(whole.fixed, [&](const std::string& pattern) { return glob_matches(pattern, result.id); });
  }
  return whole;
}

}  // namespace pinproof::reports
