#pragma once

#include <optional>
#include <vector>

#include "contract/errors.hpp"
#include "contract/versions/version.hpp"

namespace pinproof::mock {

/// Writes a value at the location, if the contract has one. In a header, a list is comma-separated.
void put_at_location(const std::optional<FieldLocation>& location, Json value, Headers& headers, Json& body);
Json version_texts(const std::vector<Version>& versions);

}  // namespace pinproof::mock
