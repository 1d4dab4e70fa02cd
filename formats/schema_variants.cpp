#include "formats/schema_variants.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

namespace pinproof::json_schema {
namespace {

std::optional<Json> constants_of(const std::vector<const Rule*>& parts) {
  for (const auto* part : parts) {
    if (part->constant) return Json::array({*part->constant});
    if (part->choices) return *part->choices;
  }
  return std::nullopt;
}

bool lists_constant(const Json& constants, const Json& value) {
  return std::any_of(constants.begin(), constants.end(), [&](const Json& each) { return same_json(each, value); });
}

std::optional<Tag> tag_at(std::span<const Rule* const> alternatives, const Pointer& at, const Json& value) {
  if (value.is_null() || value.is_structured()) return std::nullopt;
  Tag tag{at};
  auto known = Json::array();
  bool differ = false;
  for (const auto* alternative : alternatives) {
    if (alternative->types.size() == 1 && alternative->types.front() == "null") continue;
    const auto constants =
        constants_of(at.empty() ? parts_of(*alternative) : parts_of_property(*alternative, at.tokens.front()));
    if (!constants) return std::nullopt;
    if (lists_constant(*constants, value)) tag.chosen.push_back(alternative);
    differ = differ || (!known.empty() && !same_json(known, *constants));
    for (const auto& constant : *constants) {
      if (!lists_constant(known, constant)) known.push_back(constant);
    }
  }
  if (!differ) return std::nullopt;
  tag.known = share(std::move(known));
  return tag;
}

}  // namespace

std::vector<const Rule*> parts_of(const Rule& rule) {
  std::vector<const Rule*> parts{&rule};
  for (std::size_t next = 0; next < parts.size(); ++next) {
    for (const auto* part : parts[next]->all_of) {
      if (std::ranges::find(parts, part) == parts.end()) parts.push_back(part);
    }
  }
  return parts;
}

std::vector<const Rule*> parts_of_property(const Rule& rule, std::string_view name) {
  std::vector<const Rule*> found;
  for (const auto* part : parts_of(rule)) {
    const auto property = part->properties.find(name);
    if (property != part->properties.end()) std::ranges::copy(parts_of(*property->second), std::back_inserter(found));
  }
  return found;
}

std::optional<Tag> find_tag(std::span<const Rule* const> alternatives, const Json& value) {
  if (!value.is_object()) return tag_at(alternatives, {}, value);
  // A tag that chooses something comes first: a new value of another enum is no sign of a new alternative.
  std::optional<Tag> unknown;
  for (const auto& member : value.items()) {
    auto tag = tag_at(alternatives, {{member.key()}}, member.value());
    if (tag && !tag->chosen.empty()) return tag;
    if (!unknown) unknown = std::move(tag);
  }
  return unknown;
}

}  // namespace pinproof::json_schema
