#pragma once

#include <optional>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

struct Validated {
  std::optional<Problem> problem;
  /// Another version whose shape the body has, wholly or in some field.
  std::optional<Version> body_of;
};

/// Holds a request's body to its shape at the request's version.
/// A field may have a later version's name, since SDKs send the newest names whichever version they ask for.
/// One with a name that has gone is taken out, as a server would ignore it.
Validated validate_request(const Call& call, const Trace& trace, Json& body);

}  // namespace pinproof::mock
