#pragma once

#include <string_view>

#include "contract/changes/change.hpp"
#include "formats/json/document.hpp"

namespace pinproof::reading {

/// The edit of a change to a field. `verb` is the key that names it: remove, add, rename, move, retype or map.
Edit read_field_edit(const Node& change, std::string_view verb);

}  // namespace pinproof::reading
