#pragma once

#include <string_view>

#include "formats/http/http.hpp"

namespace pinproof::mock {

class Instance;

bool is_control_request(const HttpRequest& request);
/// Serves the control API, which docs/mock.md describes.
HttpResponse handle_control(Instance& instance, const HttpRequest& request);
HttpResponse control_error(int status, std::string_view message);

}  // namespace pinproof::mock
