#pragma once

#include <optional>
#include <string>

#include "contract/changes/change.hpp"
#include "formats/json/json.hpp"

namespace pinproof::mock {

/// Converts a value from the shape before an edit to the shape after it. Parts in the later shape stay as they are.
/// If a field cannot be converted to its new type, leaves the field unchanged and returns the reason.
std::optional<std::string> apply_edit(const Edit& edit, Json& value);
/// Converts a value from the shape after an edit to the shape before it.
void undo_edit(const Edit& edit, Json& value);

}  // namespace pinproof::mock
