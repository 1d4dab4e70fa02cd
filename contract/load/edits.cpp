#include "contract/load/edits.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "contract/load/values.hpp"

namespace pinproof::reading {
namespace {

void allow_edit_keys(const Node& change, std::vector<std::string> keys) {
  keys.insert(keys.end(), {"resource", "route", "in", "optional", "note"});
  change.allow_keys(keys);
}

/// A pointer to a value within the body, which may be each item of a list.
Pointer read_value_pointer(const Node& node) {
  auto pointer = read_pointer(node);
  if (pointer.empty()) node.fail("this points at the whole body", "name a field, as in /name");
  return pointer;
}

Pointer read_field_pointer(const Node& node) {
  auto pointer = read_value_pointer(node);
  if (pointer.tokens.back() == "*") node.fail("this pointer ends in '*'", "it must end in a field's name");
  return pointer;
}

Pointer up_to_last_wildcard(Pointer pointer) {
  while (!pointer.empty() && pointer.tokens.back() != "*") pointer.tokens.pop_back();
  return pointer;
}

edit::Remove read_remove(const Node& change) {
  allow_edit_keys(change, {"remove", "was"});
  const auto was = json_at(change, "was");
  return {read_field_pointer(change.require("remove")), was ? was : share(nullptr)};
}

edit::Add read_add(const Node& change) {
  allow_edit_keys(change, {"add"});
  return {read_field_pointer(change.require("add"))};
}

edit::Move read_rename(const Node& change) {
  allow_edit_keys(change, {"rename", "to", "alias"});
  const auto from = read_field_pointer(change.require("rename"));
  const Node& to = required(change, "to", "give the field's new name");
  if (read_line(to).starts_with('/') || to.text() == "*") {
    to.fail("a new name is not a pointer", "write the name alone, or use 'move'");
  }
  if (to.text() == from.tokens.back()) {
    to.fail("this is the name it had", "'rename' has the old name, and 'to' the new");
  }
  return {from, from.parent() / to.text()};
}

edit::Move read_move(const Node& change) {
  allow_edit_keys(change, {"move", "to"});
  const Node& to = required(change, "to", "say where the field goes");
  edit::Move move{read_field_pointer(change.require("move")), read_value_pointer(to)};
  if (move.groups()) return move;
  if (move.from == move.to) to.fail("this is where it was", "'move' has the old place, and 'to' the new");
  if (up_to_last_wildcard(move.from) != up_to_last_wildcard(read_field_pointer(to))) {
    to.fail("a field cannot move into or out of a '*'", "both pointers must be the same up to their last '*'");
  }
  return move;
}

const std::string& read_type(const Node& node) {
  static const std::vector<std::string> types{"string", "integer", "number", "boolean", "array", "object"};
  return types[node.as_choice("type", types)];
}

edit::Retype read_retype(const Node& change) {
  allow_edit_keys(change, {"retype", "from", "to", "key"});
  const Node& to = required(change, "to", "name the new type");
  edit::Retype retype{read_value_pointer(change.require("retype")),
                      read_type(required(change, "from", "name the old type")), read_type(to)};
  if (retype.from == retype.to) to.fail("this is the type it had", "'from' has the old type, and 'to' the new");
  const auto involves = [&](std::string_view type) { return retype.from == type || retype.to == type; };
  if (involves("object") && !involves("array")) {
    const auto field = retype.field.text();
    to.fail("a scalar is not retyped to or from an object",
            retype.to == "object" ? fmt::format("say where it goes: 'move: {0}, to: {0}/value'", field)
                                  : fmt::format("say where it was: 'move: {0}/value, to: {0}'", field));
  }
  if (involves("object")) {
    retype.key = read_plain_pointer(required(change, "key", "say which field of an item is its key, as in 'key: /id'"));
  } else if (const Node* key = given(change, "key")) {
    key->fail("'key' is for a change between an array and an object", "take it out");
  }
  return retype;
}

edit::MapValues read_map(const Node& change) {
  allow_edit_keys(change, {"map", "values"});
  edit::MapValues map{read_value_pointer(change.require("map"))};
  const Node& values = required(change, "values", "pair them, as in 'values: {old: new}'");
  for (const auto& [was, is] : values.as_mapping()) {
    if (is.is_mapping() || is.is_sequence()) is.fail("only scalars are mapped", "write one new value");
    map.values.push_back({share(was.to_json()), share(is.to_json())});
  }
  if (map.values.empty()) values.fail("no value is mapped", "pair them, as in {old: new}");
  return map;
}

}  // namespace

Edit read_field_edit(const Node& change, std::string_view verb) {
  if (verb == "remove") return read_remove(change);
  if (verb == "add") return read_add(change);
  if (verb == "rename") return read_rename(change);
  if (verb == "move") return read_move(change);
  if (verb == "retype") return read_retype(change);
  return read_map(change);
}

}  // namespace pinproof::reading
