#pragma once

#include <vector>

#include "compat/finder/difference.hpp"
#include "formats/openapi/openapi.hpp"

// What it takes to reach an operation: its URL and its credentials.
namespace pinproof::compat {

std::vector<Difference> compare_urls(const openapi::Operation& before, const openapi::Operation& after);
/// Schemes are compared by what they ask of a request, not by their names.
std::vector<Difference> compare_security(const openapi::Security& before, const openapi::Security& after);

}  // namespace pinproof::compat
