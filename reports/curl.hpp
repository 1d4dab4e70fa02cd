#pragma once

#include <string>
#include <vector>

#include "formats/http.hpp"
#include "reports/redactor.hpp"

namespace pinproof::reports {

/// A shell command that sends the request again, with a variable in place of each secret.
std::string curl_line(const HttpRequest& request, const Redactor& redactor, const std::vector<std::string>& options);

}  // namespace pinproof::reports
