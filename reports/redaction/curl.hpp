#pragma once

#include "formats/http/http.hpp"
#include "reports/redaction/redactor.hpp"

namespace pinproof::reports {

/// A shell command that sends the request again, with a variable in place of each secret.
std::string curl_line(const HttpRequest& request, const Redactor& redactor, const std::vector<std::string>& options);

/// Replaces the body in a command that `curl_line` wrote.
std::string curl_line_with_body(std::string_view line, const std::string& body);

}  // namespace pinproof::reports
