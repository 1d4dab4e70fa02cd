#pragma once

#include <optional>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

struct Upgraded {
  /// In the newest shape. Null if the endpoint reads no body.
  SharedJson body;
  std::optional<Problem> problem;
  std::optional<Version> body_of;
};

/// Parses the request body, validates it at the request's version, and upgrades it to the newest shape.
Upgraded upgrade_request(const Call& call, const Trace& trace);

}  // namespace pinproof::mock
