#pragma once

#include <map>
#include <string>
#include <vector>

#include "drift/snapshot.hpp"
#include "harness/requests/exchange.hpp"
#include "harness/survey/target_info.hpp"
#include "reports/result.hpp"

namespace pinproof::drift {

struct Recording {
  Snapshot snapshot;
  /// Why a question could not be asked, by its name.
  std::map<std::string, std::string> unasked;
  /// Why a question got no usable answer, by its name. Only when recording again.
  std::map<std::string, std::string> unanswered;
  /// One exchange for each question and version, as evidence. Only when recording again.
  std::map<std::pair<std::string, std::string>, reports::Exchange> exchanges;
};

/// Asks every GET route at each supported version, and makes the usual mistakes. Throws Stopped.
Recording record(const TargetInfo& info, Client& client);

/// Asks just what the earlier snapshot asked, at its versions, whether or not the contract still has them.
Recording record_again(const TargetInfo& info, Client& client, const Snapshot& earlier);

}  // namespace pinproof::drift
