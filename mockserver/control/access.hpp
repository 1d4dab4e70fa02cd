#pragma once

#include <string_view>

#include "formats/http/http.hpp"

namespace pinproof::mock::control {

/// Throws a Failure unless the request may drive the mock. `token` is empty if there is none.
void demand_access(const HttpRequest& request, std::string_view token);

}  // namespace pinproof::mock::control
