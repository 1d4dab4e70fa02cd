#pragma once

#include <optional>
#include <string>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

struct Acted {
  std::optional<Problem> problem;
  Headers headers;
  /// For a list, the value of the paging parameter that leads to the next page.
  std::optional<std::string> next_page;
};

/// Does what the route is for, and writes the `answer`. It knows only the newest shape. `request` may be null.
Acted act(const Call& call, const Trace& trace, const Json* request, Json& answer);

}  // namespace pinproof::mock
