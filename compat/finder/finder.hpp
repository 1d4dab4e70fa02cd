#pragma once

#include <vector>

#include "compat/finder/difference.hpp"
#include "formats/openapi/openapi.hpp"

namespace pinproof::compat {

/// Every change between two OpenAPI documents that a client could notice. The documents may be built in memory. Throws
/// InputError if a `$ref` cannot be resolved, unless the document's references record it.
std::vector<Difference> find_differences(const openapi::Document& before, const openapi::Document& after);

}  // namespace pinproof::compat
