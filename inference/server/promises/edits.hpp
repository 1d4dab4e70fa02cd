#pragma once

#include <span>
#include <vector>

#include "contract/changes/change.hpp"
#include "formats/json/json.hpp"
#include "formats/schema/observed.hpp"

namespace pinproof::inference {

/// The edits that turn the shape of the old bodies into that of the new. None of them holds a value from a body.
/// A field that has gone and one that has come with the same values are taken for a move.
std::vector<Edit> edits_between(std::span<const SharedJson> old_bodies, std::span<const SharedJson> new_bodies);

/// Whether the bodies themselves are of different types, which no edit can say.
bool differ_at_the_root(const ObservedShape& a, const ObservedShape& b);

/// A schema that requires the fields of a body and of the records in its lists, and says nothing of what lies deeper:
/// there, a key may be data. Null if the body is neither an object nor an array.
SharedJson schema_of(const ObservedShape& shape);

}  // namespace pinproof::inference
