#pragma once

#include <vector>

#include "compat/finder/difference.hpp"
#include "formats/openapi/openapi.hpp"

// Compares what a client needs to call an operation: the URL and the credentials.
namespace pinproof::compat {

std::vector<Difference> compare_urls(const openapi::Operation& before, const openapi::Operation& after);
/// Security schemes are compared by what a request must contain, not by their names.
std::vector<Difference> compare_security(const openapi::Security& before, const openapi::Security& after);

}  // namespace pinproof::compat
