#pragma once

#include <optional>
#include <set>

#include "harness/requests/exchange.hpp"
#include "harness/survey/target_info.hpp"

namespace pinproof::harness {

/// A request sent a supported version, and was rejected with this status.
struct VersionRejection {
  Version version;
  int status = 0;

  auto operator<=>(const VersionRejection&) const = default;
};

std::optional<VersionRejection> version_rejection_in(const Exchange& exchange);

/// Finds the versions at which the target rejects every request, so that each is one finding and not one for each
/// check.
class RejectedVersions {
 public:
  void note(const TargetInfo& info, const Exchange& exchange);
  void merge(RejectedVersions other);

  /// Whether a request that had to succeed got this rejection, and no request with that version succeeded.
  bool explains(const VersionRejection& rejection) const {
    return rejected_.contains(rejection) && !served_.contains(rejection.version);
  }

 private:
  std::set<VersionRejection> rejected_;
  std::set<Version> served_;
};

}  // namespace pinproof::harness
