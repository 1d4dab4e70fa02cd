#include "contract/shapes/schema_rewinder.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "contract/shapes/history.hpp"

namespace pinproof::shape_check {
namespace {

/// Marks a property that is listed only so that a closed schema allows it. Such a property is not known to be optional.
constexpr auto implied_mark = "x-pinproof-implied";

/// References that branch and rejoin can need exponentially many copies. Beyond these limits, a `$ref` accepts
/// anything.
constexpr std::size_t max_references_copied = 10'000;
constexpr std::size_t max_references_at_one_place = 200;

Json* keyword_in(Json& schema, const std::string& keyword) {
  return schema.is_object() && schema.contains(keyword) ? &schema[keyword] : nullptr;
}

Json* property_in(Json& schema, const std::string& name) {
  auto* properties = keyword_in(schema, "properties");
  return properties != nullptr ? keyword_in(*properties, name) : nullptr;
}

Json take_keyword(Json& schema, const std::string& keyword) { return take_at(schema, {{keyword}}).value_or(Json()); }

bool has_item(const Json& list, const Json& item) { return std::find(list.begin(), list.end(), item) != list.end(); }

bool lists_null(const Json& schema) {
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
Json* item_schema_of(Json& schema) {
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
  if (auto* each = item_schema_of(schema)) children.push_back(each);
  for (const auto* keyword : {"properties", "patternProperties", "prefixItems"}) {
    if (auto* several = keyword_in(schema, keyword)) {
      for (auto& child : *several) children.push_back(&child);
    }
  }
  return children;
}

void add_all_of(Json& schema, const Json& other) {
  schema = schema.is_null() ? other : Json{{"allOf", Json::array({schema, other})}};
}

/// Adds the constraints of `part` to `schema`.
void merge_schema(Json& schema, const Json& part) {
  for (const auto& [keyword, value] : part.get_ref<const Json::object_t&>()) {
    if (!schema.contains(keyword)) {
      schema[keyword] = value;
    } else if (keyword == "required") {
      for (const auto& name : value) set_required(schema, plain_text(name), true);
    } else if (keyword == "properties") {
      for (const auto& property : value.items()) add_all_of(schema[keyword][property.key()], property.value());
    } else if ((keyword == "items" || keyword == "additionalProperties") && value.is_object() &&
               schema[keyword].is_object()) {
      add_all_of(schema[keyword], value);
    }
  }
}

/// Conditions across fields might not be true of an older shape. Checking less is better than a false alarm.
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

/// A field that was cut out of a schema. `schema` is null if the field had none.
struct SchemaRewinder::CutField {
  Json schema;
  bool required = false;
  bool optional = false;
};

SchemaRewinder::~SchemaRewinder() = default;

SchemaRewinder::SchemaRewinder(const Json& newest) : newest_(newest), root_(std::make_unique<Json>(newest)) {
  take_keyword(*root_, "$defs");
}

Json SchemaRewinder::finished() const {
  auto schema = *root_;
  if (schema.is_object() && newest_.contains("$defs")) schema["$defs"] = newest_["$defs"];
  return schema;
}

/// Merges `$ref` and `allOf` into the schema itself. Skips a reference that is already inlined here.
void SchemaRewinder::inline_refs(Json& schema, InlinedRefs& inlined) const {
  if (schema == true) schema = Json::object();
  if (!schema.is_object()) return;
  auto parts = take_keyword(schema, "allOf");
  const auto ref = take_keyword(schema, "$ref");
  const bool has_room = references_copied_ < max_references_copied && inlined.size() < max_references_at_one_place;
  if (ref.is_string() && has_room && inlined.insert(plain_text(ref)).second) {
    ++references_copied_;
    const auto pointer = Pointer::parse(plain_text(ref).substr(1));
    if (const auto* target = pointer ? find_at(newest_, *pointer) : nullptr) parts.push_back(*target);
  }
  for (auto& part : parts) {
    inline_refs(part, inlined);
    if (part.is_object()) merge_schema(schema, part);
  }
  drop_conditions(schema);
}

/// Visits each schema that applies at `path`, and each of its alternatives.
void SchemaRewinder::visit(Json& schema, std::span<const std::string> path, const Visitor& visitor,
                           InlinedRefs inlined) const {
  inline_refs(schema, inlined);
  if (!schema.is_object()) return;
  if (auto* alternatives = keyword_in(schema, "anyOf")) {
    for (auto& alternative : *alternatives) visit(alternative, path, visitor, inlined);
  }
  if (path.empty()) return visitor(schema);
  for (auto* child : children_of(schema, path.front())) visit(*child, path.subspan(1), visitor);
}

/// Visits a field's whole schema once, instead of each of its alternatives.
void SchemaRewinder::visit_whole(const Pointer& field, const Visitor& visitor) {
  visit(*root_, field.parent().tokens, [&](Json& parent) {
    for (auto* child : children_of(parent, field.tokens.back())) visitor(*child);
  });
}

bool SchemaRewinder::allows_null(Json schema) const {
  bool allows = false;
  bool is_typed = false;
  visit(schema, {}, [&](Json& each) {
    allows = allows || lists_null(each);
    is_typed = is_typed || each.contains("type") || each.contains("enum");
  });
  return allows || !is_typed;
}

SchemaRewinder::CutField SchemaRewinder::cut(Json& schema, std::span<const std::string> path) const {
  const auto& name = path.front();
  const bool required = is_required(schema, name);
  CutField cut_field{.required = required, .optional = !required && is_listed(schema, name)};
  if (path.size() == 1) {
    cut_field.schema = take_at(schema, {{"properties", name}}).value_or(Json());
    set_required(schema, name, false);
    return cut_field;
  }

  bool requires_more = false;
  bool inner_required = false;
  if (auto* parent = property_in(schema, name)) {
    visit(*parent, {}, [&](Json& each) {
      auto inner = cut(each, path.subspan(1));
      // With several alternatives, no single one is sure to apply.
      const bool is_alternative = &each != parent;
      cut_field.optional = cut_field.optional || inner.optional || is_alternative || lists_null(each);
      inner_required = inner_required || inner.required;
      if (cut_field.schema.is_null()) cut_field.schema = std::move(inner.schema);
      requires_more = requires_more || !each.value("required", Json()).empty();
    });
    if (required && !requires_more && parent->is_object()) (*parent)[implied_mark] = true;
  }
  // A parent that requires no other field may exist only because of this field.
  if (!requires_more) set_required(schema, name, false);
  cut_field.required = inner_required && !cut_field.optional;
  return cut_field;
}

void SchemaRewinder::paste(Json& schema, std::span<const std::string> path, const CutField& cut_field) const {
  const auto& name = path.front();
  const bool is_new = path.size() == 1 || property_in(schema, name) == nullptr;
  if (is_new || cut_field.required) set_required(schema, name, cut_field.required);
  auto& property = schema["properties"][name];
  if (is_new) {
    property = path.size() == 1 && !cut_field.schema.is_null() ? cut_field.schema : Json::object();
    if (property.is_object()) property.erase(implied_mark);
    if (property.is_object() && !cut_field.required && !cut_field.optional) property[implied_mark] = true;
  }
  if (path.size() > 1) visit(property, {}, [&](Json& each) { paste(each, path.subspan(1), cut_field); });
}

void SchemaRewinder::undo_move(const edit::Move& move, bool optional) {
  if (move.groups()) return visit_whole(move.from, [&](Json& schema) { schema = before_grouping(schema); });
  const auto scope = shared_parent(move.from, move.to).tokens;
  visit(*root_, scope, [&](Json& schema) {
    auto cut_field = cut(schema, std::span(move.to.tokens).subspan(scope.size()));
    cut_field.required = cut_field.required && !optional;
    paste(schema, std::span(move.from.tokens).subspan(scope.size()), cut_field);
  });
}

Json SchemaRewinder::before_grouping(Json schema) const {
  auto merged = Json::object();
  visit(schema, Pointer{{"*"}}.tokens, [&](Json& group) { merged = group; });
  // With no group at all, the merged object is empty.
  merged.erase("required");
  if (allows_null(schema)) merged["nullable"] = true;
  return merged;
}

Json SchemaRewinder::before_retype(Json schema, const edit::Retype& retype) const {
  Json older{{"type", retype.from}, {"nullable", allows_null(schema)}};
  auto each = Json::object();
  visit(schema, {}, [&](Json& part) {
    if (const auto* found = item_schema_of(part)) each = *found;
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
    // An empty array has no scalar equivalent, so older versions get null.
    older["nullable"] = true;
    older["allOf"] = Json::array({std::move(each)});
  }
  return older;
}

void SchemaRewinder::clear_constraints(const Pointer& at) {
  visit_whole(at, [&](Json& schema) {
    const bool nullable = allows_null(schema);
    InlinedRefs inlined;
    inline_refs(schema, inlined);
    auto kept = Json::object();
    for (const auto* keyword : {"readOnly", "writeOnly", "type"}) {
      if (schema.contains(keyword)) kept[keyword] = schema[keyword];
    }
    if (nullable) kept.erase("type");
    schema = std::move(kept);
  });
}

void SchemaRewinder::undo(const Change& change) {
  visit_edit(
      change.edit,
      [&](const edit::Remove& removal) {
        const auto name = std::span(removal.field.tokens).last(1);
        visit(*root_, removal.field.parent().tokens, [&](Json& parent) {
          if (!is_listed(parent, name.front())) paste(parent, name, {});
        });
      },
      [&](const edit::Add& addition) {
        const auto& field = addition.field;
        visit(*root_, field.parent().tokens, [&](Json& parent) { cut(parent, std::span(field.tokens).last(1)); });
      },
      [&](const edit::Move& move) { undo_move(move, change.optional); },
      [&](const edit::Retype& retype) {
        visit_whole(retype.field, [&](Json& schema) { schema = before_retype(schema, retype); });
      },
      [&](const edit::MapValues& mapping) {
        visit(*root_, mapping.field.tokens, [&](Json& schema) { undo_mapping(schema, mapping); });
      },
      [](const edit::NonField auto&) {});
}

/// Unlike `visit`, this also follows an index or a map key to the schema that all items or values share.
void SchemaRewinder::look_up(Json& schema, std::span<const std::string> path, bool surely_applies,
                             FieldPresence& found) const {
  const auto& name = path.front();
  visit(schema, {}, [&](Json& each) {
    auto* property = property_in(each, name);
    auto* child = property != nullptr ? property : item_schema_of(each);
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

FieldPresence SchemaRewinder::presence_of(const Pointer& field) {
  FieldPresence found;
  if (!field.empty()) look_up(*root_, field.tokens, true, found);
  return found;
}

}  // namespace pinproof::shape_check
