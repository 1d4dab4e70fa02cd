#pragma once

#include <optional>

#include "contract/endpoint.hpp"
#include "formats/json/document.hpp"

namespace pinproof::reading {

/// The `paging` of `owner` laid over that of the whole contract. Nothing if there is none, or it is turned off.
std::optional<Paging> read_paging(const Node& root, const Node& owner);
/// Whether it tells anything in the list's body, which then cannot be a bare array.
bool needs_envelope(const Paging& paging);

}  // namespace pinproof::reading
