#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "contract/load/sections.hpp"
#include "contract/load/values.hpp"

namespace pinproof::loader {
namespace {

void allow_edit_keys(const Node& change, std::vector<std::string> keys) {
  keys.insert(keys.end(), {"resource", "route", "in", "optional", "note"});
  change.allow_keys(keys);
}

/// A pointer to a value inside the body. The pointer may end in `*`.
Pointer read_value_pointer(const Node& node) {
  auto pointer = read_pointer(node);
  if (pointer.empty()) node.fail("this points at the whole body", "name a field, as in /name");
  return pointer;
}

Pointer read_field_pointer(const Node& node) {
  auto pointer = read_value_pointer(node);
  if (pointer.tokens.back() == "*") node.fail("this pointer ends in '*'", "end the pointer with a field's name");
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
  if (read_single_line(to).starts_with('/') || to.text() == "*") {
    to.fail("the new name must be a name, not a pointer", "write only the name, or use 'move' instead of 'rename'");
  }
  if (to.text() == from.tokens.back()) {
    to.fail("the old and the new name are the same", "put the old name in 'rename' and the new name in 'to'");
  }
  return {from, from.parent() / to.text()};
}

edit::Move read_move(const Node& change) {
  allow_edit_keys(change, {"move", "to"});
  const Node& to = required(change, "to", "give the field's new location");
  edit::Move move{read_field_pointer(change.require("move")), read_value_pointer(to)};
  if (move.groups()) return move;
  if (move.from == move.to)
    to.fail("the old and the new location are the same", "put the old location in 'move' and the new location in 'to'");
  if (up_to_last_wildcard(move.from) != up_to_last_wildcard(read_field_pointer(to))) {
    to.fail("a field cannot move into or out of a '*'", "make both pointers the same up to their last '*'");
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
  if (retype.from == retype.to)
    to.fail("the old and the new type are the same", "put the old type in 'from' and the new type in 'to'");
  const auto involves = [&](std::string_view type) { return retype.from == type || retype.to == type; };
  if (involves("object") && !involves("array")) {
    const auto field = retype.field.text();
    to.fail("'retype' cannot convert between a scalar and an object",
            retype.to == "object" ? fmt::format("use a move, as in 'move: {0}, to: {0}/value'", field)
                                  : fmt::format("use a move, as in 'move: {0}/value, to: {0}'", field));
  }
  if (involves("object")) {
    retype.key = read_exact_pointer(required(change, "key", "say which field of an item is its key, as in 'key: /id'"));
  } else if (const Node* key = value_at(change, "key")) {
    key->fail("'key' applies only to a change between an array and an object", "remove 'key'");
  }
  return retype;
}

edit::MapValues read_map(const Node& change) {
  allow_edit_keys(change, {"map", "values"});
  edit::MapValues map{read_value_pointer(change.require("map"))};
  const Node& values = required(change, "values", "list the old and new values, as in 'values: {old: new}'");
  for (const auto& [was, is] : values.as_mapping()) {
    if (is.is_mapping() || is.is_sequence())
      is.fail("only scalar values can be mapped", "write a string, a number, a boolean or null");
    map.values.push_back({share(was.to_json()), share(is.to_json())});
  }
  if (map.values.empty()) values.fail("'values' is empty", "list the old and new values, as in {old: new}");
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

}  // namespace pinproof::loader
