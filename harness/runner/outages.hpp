#pragma once

#include <optional>
#include <set>

#include "harness/requests/exchange.hpp"
#include "harness/survey/target_info.hpp"

namespace pinproof::harness {

/// A supported version was asked for by name, and turned down with this status.
struct Denial {
  Version version;
  int status = 0;

  auto operator<=>(const Denial&) const = default;
};

std::optional<Denial> denial_in(const Exchange& exchange);

/// Finds the versions that a target turns down as a whole, so that this can be one finding and not one for each check.
class Outages {
 public:
  void note(const TargetInfo& info, const Exchange& exchange);
  void merge(Outages other);

  /// Whether a request that could only succeed was denied so, and no request that named the version succeeded.
  bool explains(const Denial& denial) const { return denied_.contains(denial) && !served_.contains(denial.version); }

 private:
  std::set<Denial> denied_;
  std::set<Version> served_;
};

}  // namespace pinproof::harness
