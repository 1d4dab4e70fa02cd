#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/assertions/assertion.hpp"
#include "harness/runner/outages.hpp"
#include "reports/result.hpp"

namespace pinproof::harness {

/// The request and the response, as evidence.
reports::Exchange exchange_of(const Exchange& exchange);

struct CaseOutcome {
  /// Nothing if the case turned out not to apply, or the run was stopped before it ended.
  std::optional<reports::Result> result;
  /// Set if every response that was wrong was this one denial.
  std::optional<Denial> sole_denial;
  std::vector<std::string> notes;
};

/// Gathers the verdicts on many responses into one result, with a count and a few telling examples.
class Tally {
 public:
  /// The verdicts of several checks on one response. True if one of them is broken.
  bool add(std::span<const Verdict> verdicts, const Exchange& exchange);
  void merge(Tally other);

  bool has_failed() const { return wrong_count_ > 0; }
  bool is_empty() const { return checked_ == 0; }
  /// Only if it is broken.
  const reports::Evidence& first_wrong() const { return wrong_.front(); }

  /// Sets the status, the counts and the evidence of the outcome's result, which must be there.
  void write_to(CaseOutcome& outcome) &&;

 private:
  void count_wrong(int count, const std::optional<Denial>& denial);
  bool would_keep_wrong(const std::string& expected, const std::string& got, const HttpRequest& request) const;

  int checked_ = 0;
  int wrong_count_ = 0;
  std::optional<Denial> sole_denial_;
  std::vector<reports::Evidence> wrong_;
  std::vector<reports::Evidence> right_;
};

}  // namespace pinproof::harness
