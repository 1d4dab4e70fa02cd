#include "drift/results.hpp"

#include <utility>

#include <fmt/core.h>

#include "compat/policy/classify.hpp"
#include "drift/compare.hpp"
#include "formats/text/text.hpp"
#include "harness/runner/ids.hpp"

namespace pinproof::drift {
namespace {

using reports::Status;

/// How one version's routes have fared.
struct VersionFate {
  int answered_then = 0;
  int answering_now = 0;
  /// Every route had a sunset, which has passed.
  bool was_due_to_go = true;
  std::string a_endpoint;

  bool is_gone() const { return answered_then > 0 && answering_now == 0; }
};

class DriftJudge {
 public:
  DriftJudge(const Snapshot& before, const Recording& now, const compat::Policy& policy, Instant time)
      : before_(before), policy_(policy), now_(now), time_(time) {
    for (const auto& [question, stretches] : now.snapshot.answers) {
      for (const auto& [versions, is] : stretches) {
        for (const auto& version : versions) impressions_now_.try_emplace({question, version}, &is);
      }
    }
    for (const auto& [question, stretches] : before_.answers) {
      for (const auto& [versions, was] : stretches) {
        for (const auto& version : versions) note_fate(question, version, was);
      }
    }
  }

  reports::Result judge_range(const Scheme& scheme) const {
    reports::Result result{.id = "drift/versions-stay",
                           .scenario = "drift/versions-stay",
                           .requirement = "The floor does not move, and no version goes before its sunset.",
                           .checked = static_cast<int>(fates_.size()),
                           .location = reports::Location{before_.name, 1, 1}};
    for (const auto& [version, fate] : fates_) {
      if (!fate.is_gone() || fate.was_due_to_go) continue;
      const auto& exchange = now_.exchanges.at({fate.a_endpoint, version});
      result.evidence.push_back(
          {.expected = fmt::format("{} is served, as in the snapshot", version),
           .got = fmt::format("no route answers there; {} gives {}", fate.a_endpoint, exchange.response->status),
           .exchange = exchange});
    }
    const auto floor = fates_.find(before_.floor);
    const bool floor_is_explained = floor != fates_.end() && floor->second.is_gone();
    if (!floor_is_explained && scheme.parse(before_.floor) &&
        scheme.parse(now_.snapshot.floor) > scheme.parse(before_.floor)) {
      result.evidence.push_back({.expected = fmt::format("the floor {}, as in the snapshot", before_.floor),
                                 .got = "the floor " + now_.snapshot.floor});
    }
    result.count = static_cast<int>(result.evidence.size());
    if (result.count > 0) result.status = Status::fail;
    if (result.count == 0 && fates_.empty()) {
      result.status = Status::skip;
      result.reason = "no route of the snapshot could be asked";
    }
    return result;
  }

  void judge_question(const std::string& question, std::vector<reports::Result>& results) const {
    reports::Result unchanged{.id = "drift/unchanged/" + id_segment(question),
                              .scenario = "drift/unchanged",
                              .subject = question,
                              .requirement = "Each version answers as it did when the snapshot was taken."};
    place(unchanged, question);
    for (const auto& [reasons, status] : {std::pair(&now_.unasked, Status::skip), {&now_.unanswered, Status::error}}) {
      if (!reasons->contains(question)) continue;
      unchanged.status = status;
      unchanged.reason = reasons->at(question);
      results.push_back(std::move(unchanged));
      return;
    }
    const auto found = differences_of(question, unchanged.checked);
    for (const auto& [difference, versions] : found) results.push_back(result_for(question, difference, versions));
    if (found.empty() && unchanged.checked > 0) results.push_back(std::move(unchanged));
  }

 private:
  using Found = std::vector<std::pair<compat::Difference, std::vector<std::string>>>;

  /// Null if it was not asked.
  const ResponseSummary* impression_now(std::string_view question, std::string_view version) const {
    const auto found = impressions_now_.find({question, version});
    return found != impressions_now_.end() ? found->second : nullptr;
  }

  void note_fate(const std::string& question, const std::string& version, const ResponseSummary& was) {
    const auto* is = impression_now(question, version);
    if (is == nullptr || !was.succeeded() || version == any_version) return;
    auto& fate = fates_[version];
    ++fate.answered_then;
    fate.answering_now += is->succeeded() ? 1 : 0;
    fate.was_due_to_go = fate.was_due_to_go && was.sunset && *was.sunset <= time_;
    if (fate.a_endpoint.empty()) fate.a_endpoint = question;
  }

  /// Each difference once, with the versions that show it. A version that has gone altogether is reported as that.
  Found differences_of(const std::string& question, int& compared) const {
    Found found;
    std::multimap<std::string, std::size_t> by_subject;
    const auto versions_with = [&](const compat::Difference& difference) -> std::vector<std::string>& {
      for (auto [each, end] = by_subject.equal_range(difference.subject); each != end; ++each) {
        auto& [known, versions] = found[each->second];
        if (known.rule == difference.rule && known.detail == difference.detail && known.notice == difference.notice) {
          return versions;
        }
      }
      by_subject.emplace(difference.subject, found.size());
      return found.emplace_back(difference, std::vector<std::string>{}).second;
    };
    for (const auto& [versions, was] : before_.answers.at(question)) {
      const ResponseSummary* last = nullptr;
      std::vector<compat::Difference> differences;
      for (const auto& version : versions) {
        const auto* is = impression_now(question, version);
        if (is == nullptr || (fates_.contains(version) && fates_.at(version).is_gone())) continue;
        ++compared;
        if (std::exchange(last, is) != is) differences = compare_impressions(question, was, *is);
        for (const auto& difference : differences) versions_with(difference).push_back(version);
      }
    }
    return found;
  }

  reports::Result result_for(const std::string& question, const compat::Difference& difference,
                             const std::vector<std::string>& versions) const {
    auto result = compat::results_of(compat::judge({difference}, policy_, time_)).front();
    const auto subject = difference.subject.starts_with("GET ") ? "the route" : difference.subject;
    result.scenario = "drift/" + difference.rule;
    result.id = fmt::format("{}/{}/{}", result.scenario, id_segment(question), id_segment(subject));
    result.subject = question;
    result.operations.clear();
    result.checked = result.count = static_cast<int>(versions.size());
    const auto where = versions.front() == any_version ? "" : ", at " + compat::some_of(versions);
    result.evidence = {{.differences = {fmt::format("{} {}{}", subject, difference.detail, where)},
                        .exchange = now_.exchanges.at({question, versions.front()})}};
    if (versions.size() == 1 && !where.empty()) result.version = versions.front();
    place(result, question);
    return result;
  }

  void place(reports::Result& result, const std::string& question) const {
    result.endpoint = question.starts_with("GET ") ? question : "";
    const auto& at = before_.places.at(question);
    result.location = {before_.name, at.line, at.column};
  }

  const Snapshot& before_;
  const compat::Policy& policy_;
  const Recording& now_;
  Instant time_;
  /// By question and version.
  std::map<std::pair<std::string_view, std::string_view>, const ResponseSummary*> impressions_now_;
  std::map<std::string, VersionFate> fates_;
};

}  // namespace

std::vector<reports::Result> judge_drift(const Snapshot& before, const Recording& now, const compat::Policy& policy,
                                         const TargetInfo& info) {
  const DriftJudge judge(before, now, policy, info.now());
  std::vector results{judge.judge_range(info.contract.versions.scheme)};
  for (const auto& [question, stretches] : before.answers) judge.judge_question(question, results);
  UniqueIds ids;
  for (auto& result : results) result.id = ids.claim(std::move(result.id));
  return results;
}

}  // namespace pinproof::drift
