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

/// A request to an endpoint of the contract, whether or not the endpoint exists at the request's version.
struct ClientRequest {
  const Call& call;
  const Trace& trace;
  const Endpoint& endpoint;
  /// From the system clock, because the client reads that clock and not the mock's.
  Date real_today;
};

/// What the checks remember from earlier requests. Its size is bounded.
struct ClientMemory {
  /// For each next page that was offered: the versions that were sent for the page before it ("" for none).
  std::map<std::string, std::set<std::string>> pages;
  bool read_discovery = false;
  /// Versions that the client sent before it read discovery, so it did not choose them from discovery.
  std::set<std::string> known_beforehand;
  /// Dates that the client sent on some other day, so they are hard-coded.
  std::set<Date> fixed_dates;
};

/// The result of one check on one request. The check passed if `got` is empty.
struct Observation {
  std::string expected;
  std::string got;
};

struct ClientCheck {
  std::string_view id;
  std::string_view requirement;
  reports::Level level;
  /// Returns nothing if the check does not apply to the request.
  std::optional<Observation> (*judge)(const ClientRequest& request, ClientMemory& memory);
};

std::span<const ClientCheck> client_checks();

}  // namespace pinproof::mock
