#include "contract/shapes/schema.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "contract/shapes/history.hpp"

namespace pinproof::shaping {
namespace {

/// Marks a property that is listed only to let it into a closed schema, which does not make it optional.
constexpr auto implied_mark = "x-pinproof-implied";

/// References that branch and meet again can ask for any number of copies. One that is not copied accepts anything.
constexpr std::size_t most_references_copied = 10'000;
constexpr std::size_t most_references_at_one_place = 200;

Json* keyword_in(Json& schema, const std::string& keyword) {
  return schema.is_object() && schema.contains(keyword) ? &schema[keyword] : nullptr;
}

Json* property_in(Json& schema, const std::string& name) {
  auto* properties = keyword_in(schema, "properties");
  return properties != nullptr ? keyword_in(*properties, name) : nullptr;
}

Json take_keyword(Json& schema, const std::string& keyword) { return take_at(schema, {{keyword}}).value_or(Json()); }

bool has_item(const Json& list, const Json& item) { return std::find(list.begin(), list.end(), item) != list.end(); }

bool names_null(const Json& schema) {
  return schema.value("nullable", Json()) == true || has_item(schema.value("type", Json()), "null") ||
         has_item(schema.value("enum", Json()), nullptr);
}

bool is_required(const Json& schema, const std::string& name) {
  return schema.contains("required") && has_item(schema["required"], name);
}

void set_required(Json& schema, const std::string& name, bool required) {
  if (is_required(schema, name) == required) return;
  auto& names = schema["required"];
  if (required) return names.push_back(name);
  std::erase(names.get_ref<Json::array_t&>(), Json(name));
}

bool is_listed(Json& schema, const std::string& name) {
  const auto* property = property_in(schema, name);
  return property != nullptr && !property->contains(implied_mark);
}

/// The schema of every item of an array, or of every value of a map.
Json* each_in(Json& schema) {
  for (const auto* keyword : {"items", "additionalProperties"}) {
    if (auto* each = keyword_in(schema, keyword); each != nullptr && each->is_object()) return each;
  }
  return nullptr;
}

std::vector<Json*> children_of(Json& schema, const std::string& token) {
  std::vector<Json*> children;
  if (token != "*") {
    if (auto* property = property_in(schema, token)) children.push_back(property);
    return children;
  }
  if (auto* each = each_in(schema)) children.push_back(each);
  for (const auto* keyword : {"properties", "patternProperties", "prefixItems"}) {
    if (auto* several = keyword_in(schema, keyword)) {
      for (auto& child : *several) children.push_back(&child);
    }
  }
  return children;
}

void conjoin(Json& schema, const Json& other) {
  schema = schema.is_null() ? other : Json{{"allOf", Json::array({schema, other})}};
}

/// Makes `schema` say what `part` says too.
void absorb(Json& schema, const Json& part) {
  for (const auto& [keyword, value] : part.get_ref<const Json::object_t&>()) {
    if (!schema.contains(keyword)) {
      schema[keyword] = value;
    } else if (keyword == "required") {
      for (const auto& name : value) set_required(schema, plain_text(name), true);
    } else if (keyword == "properties") {
      for (const auto& property : value.items()) conjoin(schema[keyword][property.key()], property.value());
    } else if ((keyword == "items" || keyword == "additionalProperties") && value.is_object() &&
               schema[keyword].is_object()) {
      conjoin(schema[keyword], value);
    }
  }
}

/// Logic across fields might not hold of an older shape, and to check less is better than a false alarm.
void drop_conditions(Json& schema) {
  if (schema.contains("if") || schema.contains("dependentSchemas")) schema.erase("unevaluatedProperties");
  for (const auto* keyword : {"not", "if", "dependencies", "dependentRequired", "dependentSchemas", "minProperties",
                              "maxProperties", "propertyNames", "contains"}) {
    schema.erase(keyword);
  }
  if (auto alternatives = take_keyword(schema, "oneOf"); !alternatives.is_null()) schema["anyOf"] = alternatives;
}

void undo_mapping(Json& schema, const edit::MapValues& mapping) {
  for (const auto* keyword : {"pattern", "minLength", "maxLength", "minimum", "maximum"}) schema.erase(keyword);
  for (const auto& pair : mapping.values) {
    if (type_name(*pair.was) != type_name(*pair.is)) schema.erase("type");
  }
  if (schema.contains("const")) {
    auto constant = take_keyword(schema, "const");
    schema["enum"] = Json::array({std::move(constant)});
  }
  if (!schema.contains("enum")) return;
  auto older = Json::array();
  for (const auto& value : schema["enum"]) {
    const auto count = older.size();
    for (const auto& pair : mapping.values) {
      if (same_json(*pair.is, value)) older.push_back(*pair.was);
    }
    if (older.size() == count) older.push_back(value);
  }
  schema["enum"] = std::move(older);
}

}  // namespace

/// A field that has been cut out. Its schema is null if it had none.
struct SchemaDraft::Cutting {
  Json schema;
  bool required = false;
  bool optional = false;
};

SchemaDraft::~SchemaDraft() = default;

SchemaDraft::SchemaDraft(const Json& newest) : newest_(newest), root_(std::make_unique<Json>(newest)) {
  take_keyword(*root_, "$defs");
}

Json SchemaDraft::finished() const {
  auto schema = *root_;
  if (schema.is_object() && newest_.contains("$defs")) schema["$defs"] = newest_["$defs"];
  return schema;
}

/// Merges `$ref` and `allOf` into the schema itself. A reference that is open already adds nothing.
void SchemaDraft::open(Json& schema, Opened& opened) const {
  if (schema == true) schema = Json::object();
  if (!schema.is_object()) return;
  auto parts = take_keyword(schema, "allOf");
  const auto ref = take_keyword(schema, "$ref");
  const bool has_room = references_copied_ < most_references_copied && opened.size() < most_references_at_one_place;
  if (ref.is_string() && has_room && opened.insert(plain_text(ref)).second) {
    ++references_copied_;
    const auto pointer = Pointer::parse(plain_text(ref).substr(1));
    if (const auto* target = pointer ? find_at(newest_, *pointer) : nullptr) parts.push_back(*target);
  }
  for (auto& part : parts) {
    open(part, opened);
    if (part.is_object()) absorb(schema, part);
  }
  drop_conditions(schema);
}

/// Visits each schema that applies at `path`, and each of its alternatives.
void SchemaDraft::visit(Json& schema, std::span<const std::string> path, const Visitor& visitor, Opened opened) const {
  open(schema, opened);
  if (!schema.is_object()) return;
  if (auto* alternatives = keyword_in(schema, "anyOf")) {
    for (auto& alternative : *alternatives) visit(alternative, path, visitor, opened);
  }
  if (path.empty()) return visitor(schema);
  for (auto* child : children_of(schema, path.front())) visit(*child, path.subspan(1), visitor);
}

/// Visits a field's schema as it is written, alternatives and all.
void SchemaDraft::visit_whole(const Pointer& field, const Visitor& visitor) {
  visit(*root_, field.parent().tokens, [&](Json& parent) {
    for (auto* child : children_of(parent, field.tokens.back())) visitor(*child);
  });
}

bool SchemaDraft::admits_null(Json schema) const {
  bool admits = false;
  bool is_typed = false;
  visit(schema, {}, [&](Json& each) {
    admits = admits || names_null(each);
    is_typed = is_typed || each.contains("type") || each.contains("enum");
  });
  return admits || !is_typed;
}

SchemaDraft::Cutting SchemaDraft::cut(Json& schema, std::span<const std::string> path) const {
  const auto& name = path.front();
  const bool required = is_required(schema, name);
  Cutting cutting{.required = required, .optional = !required && is_listed(schema, name)};
  if (path.size() == 1) {
    cutting.schema = take_at(schema, {{"properties", name}}).value_or(Json());
    set_required(schema, name, false);
    return cutting;
  }

  bool requires_more = false;
  bool inner_required = false;
  if (auto* parent = property_in(schema, name)) {
    visit(*parent, {}, [&](Json& each) {
      auto inner = cut(each, path.subspan(1));
      // Of several alternatives, none is sure to apply.
      const bool is_alternative = &each != parent;
      cutting.optional = cutting.optional || inner.optional || is_alternative || names_null(each);
      inner_required = inner_required || inner.required;
      if (cutting.schema.is_null()) cutting.schema = std::move(inner.schema);
      requires_more = requires_more || !each.value("required", Json()).empty();
    });
    if (required && !requires_more && parent->is_object()) (*parent)[implied_mark] = true;
  }
  // A parent that needs nothing else may have come to be only through this field.
  if (!requires_more) set_required(schema, name, false);
  cutting.required = inner_required && !cutting.optional;
  return cutting;
}

void SchemaDraft::paste(Json& schema, std::span<const std::string> path, const Cutting& cutting) const {
  const auto& name = path.front();
  const bool is_new = path.size() == 1 || property_in(schema, name) == nullptr;
  if (is_new || cutting.required) set_required(schema, name, cutting.required);
  auto& property = schema["properties"][name];
  if (is_new) {
    property = path.size() == 1 && !cutting.schema.is_null() ? cutting.schema : Json::object();
    if (property.is_object()) property.erase(implied_mark);
    if (property.is_object() && !cutting.required && !cutting.optional) property[implied_mark] = true;
  }
  if (path.size() > 1) visit(property, {}, [&](Json& each) { paste(each, path.subspan(1), cutting); });
}

void SchemaDraft::undo_move(const edit::Move& move, bool optional) {
  if (move.groups()) return visit_whole(move.from, [&](Json& schema) { schema = before_grouping(schema); });
  const auto scope = shared_parent(move.from, move.to).tokens;
  visit(*root_, scope, [&](Json& schema) {
    auto cutting = cut(schema, std::span(move.to.tokens).subspan(scope.size()));
    cutting.required = cutting.required && !optional;
    paste(schema, std::span(move.from.tokens).subspan(scope.size()), cutting);
  });
}

Json SchemaDraft::before_grouping(Json schema) const {
  auto merged = Json::object();
  visit(schema, Pointer{{"*"}}.tokens, [&](Json& group) { merged = group; });
  // With no group at all, the merged object is empty.
  merged.erase("required");
  if (admits_null(schema)) merged["nullable"] = true;
  return merged;
}

Json SchemaDraft::before_retype(Json schema, const edit::Retype& retype) const {
  Json older{{"type", retype.from}, {"nullable", admits_null(schema)}};
  auto each = Json::object();
  visit(schema, {}, [&](Json& part) {
    if (const auto* found = each_in(part)) each = *found;
    for (const auto* keyword : {"readOnly", "writeOnly", implied_mark}) {
      if (part.contains(keyword)) older[keyword] = part[keyword];
    }
  });
  if (retype.key && retype.from == "array") {
    visit(each, {}, [&](Json& item) { paste(item, retype.key->tokens, {}); });
    older["items"] = std::move(each);
  } else if (retype.key) {
    visit(each, {}, [&](Json& item) { cut(item, retype.key->tokens); });
    older["additionalProperties"] = std::move(each);
  } else if (retype.from == "array") {
    older["items"] = std::move(schema);
  } else if (retype.to == "array") {
    // An empty array has no scalar to stand for it.
    older["nullable"] = true;
    older["allOf"] = Json::array({std::move(each)});
  }
  return older;
}

void SchemaDraft::blank(const Pointer& at) {
  visit_whole(at, [&](Json& schema) {
    const bool nullable = admits_null(schema);
    Opened opened;
    open(schema, opened);
    auto kept = Json::object();
    for (const auto* keyword : {"readOnly", "writeOnly", "type"}) {
      if (schema.contains(keyword)) kept[keyword] = schema[keyword];
    }
    if (nullable) kept.erase("type");
    schema = std::move(kept);
  });
}

void SchemaDraft::undo(const Change& change) {
  if (const auto* removal = std::get_if<edit::Remove>(&change.edit)) {
    visit(*root_, removal->field.parent().tokens, [&](Json& parent) {
      const auto name = std::span(removal->field.tokens).last(1);
      if (!is_listed(parent, name.front())) paste(parent, name, {});
    });
  } else if (const auto* addition = std::get_if<edit::Add>(&change.edit)) {
    const auto& field = addition->field;
    visit(*root_, field.parent().tokens, [&](Json& parent) { cut(parent, std::span(field.tokens).last(1)); });
  } else if (const auto* move = std::get_if<edit::Move>(&change.edit)) {
    undo_move(*move, change.optional);
  } else if (const auto* retype = std::get_if<edit::Retype>(&change.edit)) {
    visit_whole(retype->field, [&](Json& schema) { schema = before_retype(schema, *retype); });
  } else if (const auto* mapping = std::get_if<edit::MapValues>(&change.edit)) {
    visit(*root_, mapping->field.tokens, [&](Json& schema) { undo_mapping(schema, *mapping); });
  }
}

/// An index or a key leads to the schema of every item or value, which `visit` would not edit for its sake.
void SchemaDraft::look_up(Json& schema, std::span<const std::string> path, bool surely_applies, Listing& found) const {
  const auto& name = path.front();
  visit(schema, {}, [&](Json& each) {
    auto* property = property_in(each, name);
    auto* child = property != nullptr ? property : each_in(each);
    const bool applies = surely_applies && &each == &schema;
    if (path.size() > 1) {
      if (child != nullptr) look_up(*child, path.subspan(1), applies, found);
      return;
    }
    const bool listed = property != nullptr ? !property->contains(implied_mark) : child != nullptr && !child->empty();
    const bool required = is_required(each, name);
    found.listed = found.listed || listed || required;
    found.required = found.required || (applies && required);
  });
}

Listing SchemaDraft::listing(const Pointer& field) {
  Listing found;
  if (!field.empty()) look_up(*root_, field.tokens, true, found);
  return found;
}

}  // namespace pinproof::shaping
