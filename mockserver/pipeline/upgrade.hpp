#pragma once

#include <optional>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

struct Upgraded {
  /// In the newest shape. Null if the route reads no body.
  SharedJson body;
  std::optional<Problem> problem;
  /// Another version whose shape the body has, wholly or in some field.
  std::optional<Version> body_of;
};

/// Reads the request's body, holds it to its shape at the request's version, and takes it up to the newest.
Upgraded upgrade_request(const Call& call, const Trace& trace);

}  // namespace pinproof::mock
