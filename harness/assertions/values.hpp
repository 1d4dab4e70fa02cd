#pragma once

#include <optional>
#include <string>

#include "formats/pointer.hpp"

namespace pinproof::harness {

/// The pointer as a message names it: "the body" for the empty one.
std::string pointer_label(const Pointer& pointer);

/// If the pointer finds nothing because a list on its way is empty: the reason to give for the skip.
std::optional<std::string> empty_list_before(const Json& body, const Pointer& pointer);

}  // namespace pinproof::harness
