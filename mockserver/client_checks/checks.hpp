#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>

#include "mockserver/pipeline/call.hpp"
#include "reports/result.hpp"

namespace pinproof::mock {

/// A request to one of the contract's routes, whether or not its version has that route.
struct ClientRequest {
  const Call& call;
  const Trace& trace;
  const Endpoint& endpoint;
  /// By the system's clock, which is the one that a client reads.
  Date real_today;
};

/// What earlier requests have shown. It stays small however many there are.
struct ClientMemory {
  /// For each next page that was offered: the versions that were sent for the page before it, "" for none.
  std::map<std::string, std::set<std::string>> pages;
  bool read_discovery = false;
  /// Versions that the client named before it read discovery, so that it cannot have chosen them there.
  std::set<std::string> known_beforehand;
  /// Dates that it named on another day than theirs.
  std::set<Date> fixed_dates;
};

/// What one request shows of one requirement. It keeps it if `got` is empty.
struct Sighting {
  std::string expected;
  std::string got;
};

struct ClientCheck {
  std::string_view id;
  std::string_view requirement;
  reports::Level level;
  /// Nothing if the request shows nothing either way.
  std::optional<Sighting> (*judge)(const ClientRequest& request, ClientMemory& memory);
};

std::span<const ClientCheck> client_checks();

}  // namespace pinproof::mock
