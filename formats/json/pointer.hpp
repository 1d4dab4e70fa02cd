#pragma once

#include <compare>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/json/json.hpp"

namespace pinproof {

/// A JSON Pointer (RFC 6901) in which the token `*` stands for every item of an array or member of an object.
struct Pointer {
  std::vector<std::string> tokens;

  /// "" is the whole value; anything else starts with a slash.
  static std::optional<Pointer> parse(std::string_view text);
  std::string text() const;

  bool empty() const { return tokens.empty(); }
  bool has_wildcard() const;
  bool starts_with(const Pointer& prefix) const;
  /// The whole value is its own parent.
  Pointer parent() const;
  Pointer operator/(std::string token) const;
  Pointer operator/(const Pointer& tail) const;

  auto operator<=>(const Pointer&) const = default;
};

/// For messages.
inline std::string pointer_label(const Pointer& pointer) { return pointer.empty() ? "the body" : pointer.text(); }

/// "/items/*" for "/items/*/name". Empty if the pointer has no `*`.
Pointer up_to_last_wildcard(Pointer pointer);

/// The first value at `pointer`, or null if there is none.
const Json* find_at(const Json& root, const Pointer& pointer);
Json* find_at(Json& root, const Pointer& pointer);

struct PointerMatch {
  Pointer at;  ///< With each `*` replaced by the key or index.
  const Json* value;
};
std::vector<PointerMatch> find_all(const Json& root, const Pointer& pointer);

/// Creates missing parents: an array for the token "0", else an object. False if a scalar is in the way.
/// Here and in take_at, `*` is an ordinary key.
bool set_at(Json& root, const Pointer& pointer, Json value);
/// Removes the value and returns it.
std::optional<Json> take_at(Json& root, const Pointer& pointer);

}  // namespace pinproof
