#pragma once

#include <optional>
#include <string>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

struct Acted {
  std::optional<Problem> problem;
  Headers headers;
  std::optional<std::string> next_page;
};

/// Performs the endpoint's operation and writes the response `body`, all in the newest shape. `request` may be null.
Acted act(const Call& call, const Trace& trace, const Json* request, Json& answer);

}  // namespace pinproof::mock
