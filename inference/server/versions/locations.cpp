#include "inference/server/versions/locations.hpp"

#include <algorithm>
#include <set>

#include <nlohmann/json.hpp>

#include "harness/survey/discovery.hpp"
#include "inference/server/mentions.hpp"

namespace pinproof::inference {
namespace {

void collect_scalars(const Json& value, const Pointer& at, std::vector<Pointer>& found) {
  constexpr std::size_t deepest = 4;
  constexpr std::size_t most_scalars = 200;
  if (at.tokens.size() > deepest || found.size() >= most_scalars) return;
  if (value.is_array() && !value.empty()) collect_scalars(value.front(), at / "0", found);
  if (value.is_object()) {
    for (const auto& member : value.items()) {
      if (member.key() != "*") collect_scalars(member.value(), at / member.key(), found);
    }
  }
  if (value.is_primitive() && !value.is_null() && !at.empty()) found.push_back(at);
}

/// The same place in every item of the innermost array.
std::optional<Pointer> in_every_item(Pointer at) {
  const auto index = std::find(at.tokens.rbegin(), at.tokens.rend(), "0");
  if (index == at.tokens.rend()) return std::nullopt;
  *index = "*";
  return at;
}

bool lists_the_versions(const InferenceState& state, const Json& body, const Pointer& at) {
  std::set<Version> listed;
  for (const auto& place : find_all(body, at)) {
    const auto version = read_reported(state.observed, plain_text(*place.value));
    if (!version) return false;
    listed.insert(*version);
  }
  return std::ranges::equal(listed, state.observed.versions.supported.listed);
}

}  // namespace

std::vector<Pointer> scalars_in(const InferenceState& state, const Reply& reply) {
  std::vector<Pointer> found;
  if (reply.json) collect_scalars(*reply.json, {}, found);
  std::erase_if(found, [&](const Pointer& at) { return !state.may_quote(at.text()); });
  return found;
}

RangeLocations range_locations_in(const InferenceState& state, const Reply& reply) {
  RangeLocations locations;
  for (const auto& at : scalars_in(state, reply)) {
    const auto version = read_reported(state.observed, *reply.text_at(at));
    const auto& name = at.tokens.back();
    const auto every = in_every_item(at);
    if (!locations.floor && version == state.floor() && name_has(name, {"min", "floor", "oldest", "earliest"})) {
      locations.floor = FieldLocation{.pointer = at};
    } else if (!locations.current && version == state.current() &&
               name_has(name, {"max", "current", "latest", "newest"})) {
      locations.current = FieldLocation{.pointer = at};
    } else if (!locations.supported && version && every && lists_the_versions(state, *reply.json, *every)) {
      locations.supported = FieldLocation{.pointer = *every};
    }
  }
  return locations;
}

}  // namespace pinproof::inference
