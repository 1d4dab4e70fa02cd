#pragma once

#include <optional>
#include <string>

#include "formats/pointer.hpp"

namespace pinproof::harness {

/// If the pointer finds nothing because a list on its way is empty: the reason to give for the skip.
std::optional<std::string> empty_list_before(const Json& body, const Pointer& pointer);

}  // namespace pinproof::harness
