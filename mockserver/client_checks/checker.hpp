#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "mockserver/client_checks/checks.hpp"
#include "mockserver/pipeline/call.hpp"
#include "reports/result.hpp"

namespace pinproof::mock {

/// Checks each request as it arrives, so no finding is lost when the journal drops old entries. Thread-safe.
class ClientChecker {
 public:
  void observe(const Call& call, const Outcome& outcome, Date real_today);
  /// One result for each check and each endpoint that the check applied to.
  reports::Report verdict(const Contract& contract, Instant now) const;
  void clear();

 private:
  struct Tally {
    std::int64_t checked = 0;
    std::int64_t wrong = 0;
    std::vector<reports::Evidence> evidence;
  };

  mutable std::mutex mutex_;
  std::int64_t requests_ = 0;
  ClientMemory memory_;
  /// By endpoint, in the order of the checks.
  std::map<std::string, std::vector<Tally>> tallies_;
};

}  // namespace pinproof::mock
