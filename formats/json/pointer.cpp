#include "formats/json/pointer.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include <nlohmann/json.hpp>

#include "formats/text/text.hpp"

namespace pinproof {
namespace {

using Tokens = std::span<const std::string>;

std::optional<std::size_t> token_as_index(std::string_view token) {
  if (token.size() > 1 && token[0] == '0') return std::nullopt;
  return parse_digits(token);
}

const Json* child_named(const Json& parent, const std::string& token) {
  if (parent.is_object()) {
    const auto found = parent.find(token);
    return found == parent.end() ? nullptr : &*found;
  }
  const auto index = token_as_index(token);
  return parent.is_array() && index && *index < parent.size() ? &parent[*index] : nullptr;
}

Json* child_named(Json& parent, const std::string& token) {
  return const_cast<Json*>(child_named(std::as_const(parent), token));
}

const Json* first_match(const Json& value, Tokens rest) {
  if (rest.empty()) return &value;
  if (rest[0] != "*") {
    const auto* child = child_named(value, rest[0]);
    return child ? first_match(*child, rest.subspan(1)) : nullptr;
  }
  if (!value.is_structured()) return nullptr;
  for (const auto& child : value) {
    if (const auto* found = first_match(child, rest.subspan(1))) return found;
  }
  return nullptr;
}

void collect_matches(const Json& value, const Pointer& at, Tokens rest, std::vector<PointerMatch>& found) {
  if (rest.empty()) {
    found.push_back({at, &value});
  } else if (rest[0] != "*") {
    if (const auto* child = child_named(value, rest[0])) collect_matches(*child, at / rest[0], rest.subspan(1), found);
  } else if (value.is_structured()) {
    for (const auto& child : value.items()) collect_matches(child.value(), at / child.key(), rest.subspan(1), found);
  }
}

bool store_under(Json& parent, Tokens rest, Json value) {
  if (rest.empty()) {
    parent = std::move(value);
    return true;
  }
  const auto& token = rest[0];
  if (parent.is_null()) parent = token == "0" ? Json::array() : Json::object();
  if (parent.is_object()) return store_under(parent[token], rest.subspan(1), std::move(value));
  if (parent.is_array() && (token == "-" || token_as_index(token) == parent.size())) {
    return store_under(parent[parent.size()], rest.subspan(1), std::move(value));
  }
  auto* child = child_named(parent, token);
  return child != nullptr && store_under(*child, rest.subspan(1), std::move(value));
}

}  // namespace

std::optional<Pointer> Pointer::parse(std::string_view text) {
  Pointer pointer;
  if (text.empty()) return pointer;
  if (text[0] != '/') return std::nullopt;
  for (auto at = text.find('~'); at != std::string_view::npos; at = text.find('~', at + 1)) {
    if (const auto escape = text.substr(at, 2); escape != "~0" && escape != "~1") return std::nullopt;
  }
  for (const auto token : split(text.substr(1), '/')) {
    pointer.tokens.push_back(replace_all(replace_all(token, "~1", "/"), "~0", "~"));
  }
  return pointer;
}

std::string Pointer::text() const {
  std::string result;
  for (const auto& token : tokens) result.append("/").append(replace_all(replace_all(token, "~", "~0"), "/", "~1"));
  return result;
}

bool Pointer::has_wildcard() const { return std::ranges::find(tokens, "*") != tokens.end(); }

bool Pointer::starts_with(const Pointer& prefix) const {
  return std::ranges::mismatch(prefix.tokens, tokens).in1 == prefix.tokens.end();
}

Pointer Pointer::parent() const { return empty() ? *this : Pointer{{tokens.begin(), tokens.end() - 1}}; }

Pointer Pointer::operator/(std::string token) const {
  auto longer = *this;
  longer.tokens.push_back(std::move(token));
  return longer;
}

Pointer Pointer::operator/(const Pointer& tail) const {
  auto longer = *this;
  longer.tokens.insert(longer.tokens.end(), tail.tokens.begin(), tail.tokens.end());
  return longer;
}

const Json* find_at(const Json& root, const Pointer& pointer) { return first_match(root, pointer.tokens); }

Json* find_at(Json& root, const Pointer& pointer) { return const_cast<Json*>(first_match(root, pointer.tokens)); }

std::vector<PointerMatch> find_all(const Json& root, const Pointer& pointer) {
  std::vector<PointerMatch> found;
  collect_matches(root, {}, pointer.tokens, found);
  return found;
}

bool set_at(Json& root, const Pointer& pointer, Json value) {
  return store_under(root, pointer.tokens, std::move(value));
}

std::optional<Json> take_at(Json& root, const Pointer& pointer) {
  Json* parent = nullptr;
  Json* value = &root;
  for (const auto& token : pointer.tokens) {
    parent = std::exchange(value, child_named(*value, token));
    if (!value) return std::nullopt;
  }
  std::optional<Json> taken(std::in_place, std::move(*value));
  if (parent && parent->is_object()) {
    parent->erase(pointer.tokens.back());
  } else if (parent) {
    parent->erase(*token_as_index(pointer.tokens.back()));
  }
  return taken;
}

Pointer up_to_last_wildcard(Pointer pointer) {
  while (!pointer.empty() && pointer.tokens.back() != "*") pointer.tokens.pop_back();
  return pointer;
}

}  // namespace pinproof
