#pragma once

#include <span>
#include <string>
#include <vector>

#include "harness/assertions/assertion.hpp"
#include "reports/result.hpp"

namespace pinproof::harness {

/// The request and the response, as evidence.
reports::Exchange exchange_of(const Seen& seen);

/// Gathers the verdicts on many responses into one result, with a count and a few telling examples.
class Tally {
 public:
  /// The verdicts of several checks on one response. True if one of them is broken.
  bool add(std::span<const Verdict> verdicts, const Seen& seen);
  void merge(Tally other);

  bool is_broken() const { return wrong_count_ > 0; }
  bool is_empty() const { return checked_ == 0; }
  /// Only if it is broken.
  const reports::Evidence& first_wrong() const { return wrong_.front(); }

  /// Sets the status, the counts and the evidence.
  void write_to(reports::Result& result) &&;

 private:
  bool would_keep_wrong(const std::string& expected, const std::string& got, const HttpRequest& request) const;

  int checked_ = 0;
  int wrong_count_ = 0;
  std::vector<reports::Evidence> wrong_;
  std::vector<reports::Evidence> right_;
};

}  // namespace pinproof::harness
