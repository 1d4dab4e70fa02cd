#include "compat/diff.hpp"

#include <fmt/core.h>

#include "compat/finder/finder.hpp"
#include "compat/policy/bump.hpp"
#include "compat/policy/classify.hpp"

namespace pinproof::compat {

reports::Report diff_documents(const openapi::Document& before, const openapi::Document& after, const Policy& policy,
                               Instant now) {
  reject_ambiguous_date(before, "--old-version");
  reject_ambiguous_date(after, "--new-version");
  const auto judgements = judge(find_differences(before, after), policy, now);
  reports::Report report{.command = "diff",
                         .contract = policy.name,
                         .target = fmt::format("{} to {}", before.name, after.name),
                         .time = now,
                         .results = results_of(judgements)};
  report.verdict = verdict_of(judgements);

  const auto made = bump_between(before.version, after.version);
  for (std::size_t i = 0; i < judgements.size(); ++i) {
    auto& result = report.results[i];
    if (result.status != reports::Status::fail || !allows_breaking_change(made, judgements[i], policy.bump)) continue;
    result.status = reports::Status::warn;
    result.reason += " The new version allows this change.";
  }
  report.results.push_back(judge_bump(before, after, judgements, policy.bump));

  auto unfetched = before.references->unfetched();
  unfetched.insert(after.references->unfetched().begin(), after.references->unfetched().end());
  if (!unfetched.empty()) {
    report.notes.push_back("not fetched, so not compared: " + abbreviated_list({unfetched.begin(), unfetched.end()}));
  }
  return report;
}

}  // namespace pinproof::compat
