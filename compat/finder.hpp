#pragma once

#include <vector>

#include "compat/difference.hpp"
#include "formats/openapi.hpp"

namespace pinproof::compat {

/// All that a client could notice between two descriptions, which may have been read or built in memory.
/// Throws InputError if a reference leads nowhere.
std::vector<Difference> find_differences(const openapi::Description& before, const openapi::Description& after);

}  // namespace pinproof::compat
