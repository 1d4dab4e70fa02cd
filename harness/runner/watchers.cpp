#include "harness/runner/watchers.hpp"

#include <algorithm>

namespace pinproof::harness {

void Watch::observe(const Exchange& exchange) {
  static const Earlier nothing_earlier;
  std::vector<Verdict> verdicts;
  for (std::size_t i = 0; i < watchers_.size(); ++i) {
    const auto& scope = watchers_[i]->expansion.scope;
    verdicts.clear();
    for (const auto& check : watchers_[i]->scenario->every_response) {
      verdicts.push_back(judge(check, {scope.info().contract, scope.info(), scope, exchange, nothing_earlier}));
    }
    tallies_[i].add(verdicts, exchange);
  }
}

void Watch::merge(Watch other) {
  outages.merge(std::move(other.outages));
  for (std::size_t i = 0; i < tallies_.size(); ++i) tallies_[i].merge(std::move(other.tallies_[i]));
}

CaseOutcome Watch::take_outcome(const Case& watcher) {
  auto& tally = tallies_[std::ranges::find(watchers_, &watcher) - watchers_.begin()];
  if (tally.is_empty() && watcher.scenario->builtin) return {};
  CaseOutcome outcome{.result = blank_result(watcher)};
  if (tally.is_empty()) {
    outcome.result->status = reports::Status::skip;
    outcome.result->reason = "no response of this run showed anything either way";
  } else {
    std::move(tally).write_to(outcome);
  }
  return outcome;
}

void OrderedWatch::hand_in(std::size_t position, Watch watch) {
  const std::scoped_lock lock(mutex_);
  early_.emplace(position, std::move(watch));
  for (; early_.contains(next_); ++next_) merged_.merge(std::move(early_.extract(next_).mapped()));
}

Watch OrderedWatch::finish() && {
  for (auto& [position, watch] : early_) merged_.merge(std::move(watch));
  return std::move(merged_);
}

}  // namespace pinproof::harness
