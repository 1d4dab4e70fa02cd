#include "formats/schema/variants.hpp"

#include <algorithm>
#include <set>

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

Json union_of(const std::vector<Json>& lists) {
  auto all = Json::array();
  std::set<std::string> seen;
  for (const auto& list : lists) {
    for (const auto& constant : list) {
      if (seen.insert(dump_json(constant)).second) all.push_back(constant);
    }
  }
  return all;
}

std::optional<Tag> tag_at(std::span<const Rule* const> alternatives, const Pointer& at, const Json& value) {
  if (value.is_null() || value.is_structured()) return std::nullopt;
  Tag tag{at};
  std::vector<Json> lists;
  for (const auto* alternative : alternatives) {
    if (alternative->types.size() == 1 && alternative->types.front() == "null") continue;
    auto constants =
        constants_of(at.empty() ? parts_of(*alternative) : parts_of_property(*alternative, at.tokens.front()));
    if (!constants) return std::nullopt;
    if (lists_constant(*constants, value)) tag.chosen.push_back(alternative);
    lists.push_back(std::move(*constants));
  }
  if (std::ranges::all_of(lists, [&](const Json& list) { return same_json(list, lists.front()); })) return std::nullopt;
  if (tag.chosen.empty()) tag.known = share(union_of(lists));
  return tag;
}

}  // namespace

void add_with_parts(const Rule* rule, std::vector<const Rule*>& parts) {
  if (rule == nullptr || std::ranges::count(parts, rule) > 0) return;
  auto next = parts.size();
  parts.push_back(rule);
  if (rule->all_of.empty()) return;
  std::set<const Rule*> known(parts.begin(), parts.end());
  for (; next < parts.size(); ++next) {
    for (const auto* part : parts[next]->all_of) {
      if (known.insert(part).second) parts.push_back(part);
    }
  }
}

std::vector<const Rule*> parts_of(const Rule& rule) {
  std::vector<const Rule*> parts;
  add_with_parts(&rule, parts);
  return parts;
}

std::vector<const Rule*> parts_of_property(const Rule& rule, std::string_view name) {
  std::vector<const Rule*> found;
  for (const auto* part : parts_of(rule)) {
    const auto property = part->properties.find(name);
    if (property != part->properties.end()) add_with_parts(property->second, found);
  }
  return found;
}

std::optional<Tag> find_tag(std::span<const Rule* const> alternatives, const Json& value) {
  if (!value.is_object()) return tag_at(alternatives, {}, value);
  // Prefer a tag that selects an alternative: a new value in an unrelated enum does not mean a new alternative.
  std::optional<Tag> unknown;
  for (const auto& member : value.items()) {
    auto tag = tag_at(alternatives, {{member.key()}}, member.value());
    if (tag && !tag->chosen.empty()) return tag;
    if (!unknown) unknown = std::move(tag);
  }
  return unknown;
}

}  // namespace pinproof::json_schema
