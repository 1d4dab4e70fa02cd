#pragma once

#include <map>
#include <mutex>
#include <vector>

#include "harness/runner/plan.hpp"
#include "harness/runner/tally.hpp"

namespace pinproof::harness {

/// What the scenarios about every response have made of some of the run's responses.
class Watch {
 public:
  /// The watchers among the cases. They must outlive this.
  explicit Watch(std::vector<const Case*> watchers) : watchers_(std::move(watchers)), tallies_(watchers_.size()) {}

  /// Is shown every response, where the watchers see only those that no step has reported.
  Outages outages;

  Watch fresh() const { return Watch(watchers_); }
  void observe(const Exchange& exchange);
  void merge(Watch other);
  /// It has no result for a built-in watcher that no response concerned.
  CaseOutcome take_outcome(const Case& watcher);

 private:
  std::vector<const Case*> watchers_;
  std::vector<Tally> tallies_;
};

/// Merges the watches of cases in the cases' order, whatever order they end in, so that evidence is the same every run.
class OrderedWatch {
 public:
  explicit OrderedWatch(Watch first) : merged_(std::move(first)) {}

  /// Positions count from 0. Safe to call from many threads.
  void hand_in(std::size_t position, Watch watch);
  Watch finish() &&;

 private:
  std::mutex mutex_;
  Watch merged_;
  std::size_t next_ = 0;
  std::map<std::size_t, Watch> early_;
};

}  // namespace pinproof::harness
