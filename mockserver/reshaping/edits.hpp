#pragma once

#include <optional>
#include <string>

#include "contract/changes/change.hpp"
#include "formats/json/json.hpp"

namespace pinproof::mock {

/// Takes a value from the shape before an edit to the shape after it. What has the later shape already is kept.
/// Gives the reason if a field cannot take its new type, and leaves that field as it was.
std::optional<std::string> apply_edit(const Edit& edit, Json& value);
/// Takes a value from the shape after an edit to the shape before it.
void undo_edit(const Edit& edit, Json& value);

}  // namespace pinproof::mock
