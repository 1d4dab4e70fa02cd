#pragma once

#include "harness/runner/shared_reads.hpp"
#include "harness/runner/watchers.hpp"
#include "harness/writes/ledger.hpp"

namespace pinproof::harness {

/// How many times a case is tried while its writes are lost.
constexpr std::size_t most_lost_writes = 3;

/// What the earlier attempts at a case have shown.
struct AttemptHistory {
  Mark::Reach reach = Mark::Reach::all_text;
  int replaced_records = 0;
  /// The `lost_write_step` of each attempt that had one.
  std::vector<const Step*> lost_write_steps;
};

struct Attempt {
  CaseOutcome outcome;
  /// The step at which a write got no response or a gateway error. Null if none did.
  const Step* lost_write_step = nullptr;
  bool is_mark_rejected = false;
  /// A built-in scenario writes new records, with a new mark. A user's scenario would send the same writes twice.
  bool is_repeatable = false;
  /// The records that the survey picked and that got a 4xx. Someone may have deleted them.
  std::map<const Endpoint*, SampleUse> rejected_samples;
};

/// Runs the steps of a case once, and cleans up. The watchers get each response that no step reported.
Attempt run_attempt(const Case& planned, Client& client, WatcherResults& watched, const AttemptHistory& history,
                    WriteHistory& writes, SharedReads& reads);
/// Makes attempts until the result of one can be trusted, or no other attempt is possible.
CaseOutcome run_case(const Case& planned, Client& client, WatcherResults& watched, WriteHistory& writes,
                     SharedReads& reads);

}  // namespace pinproof::harness
