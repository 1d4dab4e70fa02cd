#pragma once

#include <optional>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

struct Validated {
  std::optional<Problem> problem;
  std::optional<Version> body_of;
};

Validated validate_request(const Call& call, const Trace& trace, Json& body);

}  // namespace pinproof::mock
