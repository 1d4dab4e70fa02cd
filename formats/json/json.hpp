#pragma once

#include <functional>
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
/// Lets a header file store a value without including the whole library. A null pointer means no value.
using SharedJson = std::shared_ptr<const Json>;

SharedJson share(Json value);

using JsonMembers = std::vector<std::pair<std::string, Json>>;
/// Faster than Json's [] for many members, since [] is a linear search. A repeated key gets its last value.
Json object_of(JsonMembers members);

/// Deeper nesting is rejected, so that recursive code cannot overflow the stack.
constexpr int max_json_depth = 128;

/// Nothing if the text is not JSON or is nested too deeply.
std::optional<Json> parse_json(std::string_view text);
/// Compact unless `indent` is given. Bytes that are not UTF-8 become U+FFFD.
std::string dump_json(const Json& value, int indent = -1);
/// A string's own text, and any other value as JSON.
std::string plain_text(const Json& value);

/// Ignores the order of keys, unlike Json's ==.
bool same_json(const Json& a, const Json& b);
/// The type's name in JSON Schema. A number with no fraction is an "integer".
std::string_view type_name(const Json& value);

using ValueLookup = std::function<std::optional<Json>(std::string_view name)>;
/// Replaces each `{name}` that `lookup` knows.
std::string filled_text(std::string_view text, const ValueLookup& lookup);
/// Fills the placeholders in every string. A string that is only a placeholder takes the type of its value.
Json filled_json(Json value, const ValueLookup& lookup);

}  // namespace pinproof
