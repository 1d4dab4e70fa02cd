#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <nlohmann/json_fwd.hpp>

namespace pinproof {

/// Keeps keys in order, since people read what we print. Sources include <nlohmann/json.hpp> to use one.
using Json = nlohmann::ordered_json;
/// How a header holds a value without the whole library. Null means that there is none.
using SharedJson = std::shared_ptr<const Json>;

SharedJson share(Json value);

using JsonMembers = std::vector<std::pair<std::string, Json>>;
/// For many members, since Json's own [] searches them all for each. A repeated key gets its last value.
Json object_of(JsonMembers members);

/// Deeper nesting is refused, so that recursive code cannot overflow the stack.
constexpr int max_json_depth = 128;

/// Nothing if the text is not JSON or is nested too deeply.
std::optional<Json> parse_json(std::string_view text);
/// Compact unless `indent` is given. Bytes that are not UTF-8 become U+FFFD.
std::string dump_json(const Json& value, int indent = -1);
/// A string's own text, and any other value as JSON.
std::string plain_text(const Json& value);

/// Equality as JSON means it. Json's own == also compares the order of keys.
bool same_json(const Json& a, const Json& b);
/// As JSON Schema names types; a number with no fraction is an "integer".
std::string_view type_name(const Json& value);

}  // namespace pinproof
