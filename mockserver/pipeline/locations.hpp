#pragma once

#include <optional>
#include <vector>

#include "contract/errors.hpp"
#include "contract/versions/version.hpp"

namespace pinproof::mock {

/// Writes a value where the contract says that a response has it, if it says so. In a header, a list has commas.
void put_at_location(const std::optional<FieldLocation>& location, Json value, Headers& headers, Json& body);
/// An array of their texts.
Json version_texts(const std::vector<Version>& versions);

}  // namespace pinproof::mock
