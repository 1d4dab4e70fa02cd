#pragma once

#include <string_view>

#include "formats/http/http.hpp"

namespace pinproof::mock::control {

/// Throws a Failure unless the request may use the control API. `token` is empty if the mock has no control token.
void demand_access(const HttpRequest& request, std::string_view token);

}  // namespace pinproof::mock::control
