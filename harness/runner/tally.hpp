#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/assertions/assertion.hpp"
#include "harness/runner/rejected_versions.hpp"
#include "reports/result.hpp"

namespace pinproof::harness {

/// The request and the response, as evidence.
reports::Exchange exchange_as_evidence(const Exchange& exchange);

struct CaseOutcome {
  /// Nothing if the case turned out not to apply, or the run was stopped before it ended.
  std::optional<reports::Result> result;
  /// Set if every failed response was this same rejection.
  std::optional<VersionRejection> sole_rejection;
  std::vector<std::string> notes;
};

/// Combines the verdicts on many responses into one result, with a count and a few examples.
class Tally {
 public:
  /// Adds the verdicts of several checks on one response. Returns true if any of them failed.
  bool add(std::span<const Verdict> verdicts, const Exchange& exchange);
  void merge(Tally other);

  bool has_failed() const { return failure_count_ > 0; }
  bool is_empty() const { return checked_ == 0; }
  /// Requires `has_failed()`.
  const reports::Evidence& first_failure() const { return failures_.front(); }

  /// Sets the status, the counts and the evidence of `outcome.result`, which must have a value.
  void write_to(CaseOutcome& outcome) &&;

 private:
  void count_failures(int count, const std::optional<VersionRejection>& rejection);
  bool is_new_evidence(const std::string& expected, const std::string& got, const HttpRequest& request) const;

  int checked_ = 0;
  int failure_count_ = 0;
  std::optional<VersionRejection> sole_rejection_;
  std::vector<reports::Evidence> failures_;
  std::vector<reports::Evidence> passes_;
};

}  // namespace pinproof::harness
