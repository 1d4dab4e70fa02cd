#pragma once

#include <map>
#include <mutex>
#include <vector>

#include "harness/runner/plan.hpp"
#include "harness/runner/tally.hpp"

namespace pinproof::harness {

/// The results of the watchers (the scenarios with `every_response`) for some of the run's responses.
class WatcherResults {
 public:
  /// The cases must outlive this object.
  explicit WatcherResults(std::vector<const Case*> watchers)
      : watchers_(std::move(watchers)), tallies_(watchers_.size()) {}

  /// Gets every response. The watchers get only the responses that no step has reported.
  RejectedVersions rejected_versions;

  WatcherResults fresh() const { return WatcherResults(watchers_); }
  void observe(const Exchange& exchange);
  void merge(WatcherResults other);
  /// The outcome has no result if a built-in watcher applied to no response.
  CaseOutcome take_outcome(const Case& watcher);

 private:
  std::vector<const Case*> watchers_;
  std::vector<Tally> tallies_;
};

/// Merges results in the order of the cases, not in the order in which they finish, so that evidence is reproducible.
class WatcherMerger {
 public:
  explicit WatcherMerger(WatcherResults first) : merged_(std::move(first)) {}

  /// Positions count from 0. Safe to call from many threads.
  void submit(std::size_t position, WatcherResults watched);
  WatcherResults finish() &&;

 private:
  std::mutex mutex_;
  WatcherResults merged_;
  std::size_t next_ = 0;
  std::map<std::size_t, WatcherResults> early_;
};

}  // namespace pinproof::harness
