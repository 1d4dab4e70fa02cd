#pragma once

#include <vector>

#include "compat/finder/difference.hpp"
#include "formats/openapi/openapi.hpp"

namespace pinproof::compat {

/// All that a client could notice between two descriptions, which may have been read or built in memory.
/// Throws InputError if a reference leads nowhere.
std::vector<Difference> find_differences(const openapi::Document& before, const openapi::Document& after);

}  // namespace pinproof::compat
