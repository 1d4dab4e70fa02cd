#include "inference/server/promises/edits.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

namespace pinproof::inference {
namespace {

/// Empty unless the field has just one type.
std::string type_at(const ObservedShape& shape, const Pointer& at) {
  const auto found = shape.find(at);
  return found != shape.end() && found->second.types.size() == 1 ? *found->second.types.begin() : "";
}

bool lies_under_any(const Pointer& at, const std::vector<Pointer>& places) {
  return std::ranges::any_of(places, [&](const Pointer& place) { return at.starts_with(place); });
}

/// What stands for a removed field: a value of its type that is nobody's data.
Json blank_of(std::string_view type) {
  if (type == "string") return "";
  if (type == "number") return 0.0;
  if (type == "boolean") return false;
  return type == "array" ? Json::array() : (type == "object" ? Json::object() : Json());
}

Pointer up_to_last_wildcard(Pointer pointer) {
  while (!pointer.empty() && pointer.tokens.back() != "*") pointer.tokens.pop_back();
  return pointer;
}

/// The bodies on one side of a change.
struct Side {
  std::span<const SharedJson> bodies;
  ObservedShape shape;

  /// From the first body, since the others are the same records again.
  std::vector<Located> values(const Pointer& at) const {
    return bodies.empty() || !bodies.front() ? std::vector<Located>() : find_all(*bodies.front(), at);
  }

  /// The fields that this side always has, and that the other would show if it had them or their parents.
  std::vector<Pointer> fields_beyond(const Side& other, const std::vector<Pointer>& settled) const {
    std::vector<Pointer> fields;
    for (const auto& [at, use] : shape) {
      if (at.empty() || at.tokens.back() == "*" || use.optional || other.shape.contains(at)) continue;
      if (lies_under_any(at, settled)) continue;
      if (could_show(other.shape, at) || std::ranges::binary_search(fields, at.parent())) fields.push_back(at);
    }
    return fields;
  }
};

class EditFinder {
 public:
  EditFinder(std::span<const SharedJson> old_bodies, std::span<const SharedJson> new_bodies) {
    const auto before = observe_shape(old_bodies);
    const auto after = observe_shape(new_bodies);
    old_ = {old_bodies, with_maps_of(before, after)};
    new_ = {new_bodies, with_maps_of(after, before)};
  }

  std::vector<Edit> run() {
    if (differ_at_the_root(old_.shape, new_.shape)) return {};
    for (const auto& [at, use] : old_.shape) {
      const auto now = new_.shape.find(at);
      if (now != new_.shape.end() && types_differ(use, now->second) && !lies_under_any(at, settled_)) add_retype(at);
    }
    const auto gone = old_.fields_beyond(new_, settled_);
    const auto come = new_.fields_beyond(old_, settled_);
    for (const auto& from : gone) add_move(from, come);
    for (const auto& at : gone) {
      if (is_left_over(at, old_)) add_removal(at);
    }
    for (const auto& at : come) {
      if (is_left_over(at, new_)) edits_.emplace_back(edit::Add{at});
    }
    return std::move(edits_);
  }

 private:
  /// Whether the two have the same values, and such as would not be the same by chance.
  bool holds_the_same(const Pointer& old_at, const Pointer& new_at) const {
    const auto before = old_.values(old_at);
    const auto is_telling = [](const Located& it) {
      return !it.value->is_boolean() && !it.value->empty() && !plain_text(*it.value).empty() && *it.value != 0;
    };
    return up_to_last_wildcard(old_at) == up_to_last_wildcard(new_at) && std::ranges::any_of(before, is_telling) &&
           std::ranges::equal(before, new_.values(new_at),
                              [](const Located& a, const Located& b) { return same_json(*a.value, *b.value); });
  }

  void add_move(const Pointer& from, const std::vector<Pointer>& candidates) {
    if (lies_under_any(from, settled_)) return;
    for (const auto& to : candidates) {
      if (lies_under_any(to, settled_) || !holds_the_same(from, to)) continue;
      edits_.emplace_back(edit::Move{from, to});
      settled_.insert(settled_.end(), {from, to});
      return;
    }
  }

  /// Whether the field is the outermost of those that only its side has, and no move accounts for it.
  bool is_left_over(const Pointer& at, const Side& side) const {
    const auto& other = &side == &old_ ? new_ : old_;
    const auto holds_a_move = [&](const Pointer& place) { return place.starts_with(at); };
    return could_show(other.shape, at) && !lies_under_any(at, settled_) && std::ranges::none_of(settled_, holds_a_move);
  }

  /// A contract holds a removed field to one type, so one that is sometimes null cannot be written.
  bool add_removal(const Pointer& at) {
    const auto values = old_.values(at);
    const auto& types = old_.shape.at(at).types;
    const bool has_null = std::ranges::any_of(values, [](const Located& it) { return it.value->is_null(); });
    if (types.size() + (has_null ? 1 : 0) > 1) return false;
    edits_.emplace_back(edit::Remove{at, share(blank_of(type_at(old_.shape, at)))});
    return true;
  }

  /// Where an item of the array has what the object uses as its key.
  static std::optional<Pointer> key_of_items(const Pointer& at, const Side& arrays, const Side& objects) {
    const auto maps = objects.values(at);
    const auto items = at / "*";
    const auto is_a_key = [&](const Located& it) {
      return std::ranges::any_of(maps, [&](const Located& map) { return map.value->contains(plain_text(*it.value)); });
    };
    for (const auto& [field, use] : arrays.shape) {
      if (field == items || up_to_last_wildcard(field) != items) continue;
      if (const auto values = arrays.values(field); !values.empty() && std::ranges::all_of(values, is_a_key)) {
        return Pointer{{field.tokens.begin() + std::ssize(items.tokens), field.tokens.end()}};
      }
    }
    return std::nullopt;
  }

  /// A scalar that has gone into an object of its name, or come out of one.
  std::optional<edit::Move> wrapping_of(const Pointer& at, bool wraps) const {
    for (const auto& [inner, use] : (wraps ? new_ : old_).shape) {
      if (inner == at || !inner.starts_with(at)) continue;
      auto move = wraps ? edit::Move{at, inner} : edit::Move{inner, at};
      if (holds_the_same(move.from, move.to)) return move;
    }
    return std::nullopt;
  }

  std::optional<Edit> retyping_of(const Pointer& at, const std::string& from, const std::string& to) const {
    if (from != "object" && to != "object") return edit::Retype{at, from, to};
    if (from == "array" || to == "array") {
      const auto key = from == "array" ? key_of_items(at, old_, new_) : key_of_items(at, new_, old_);
      return key ? std::optional<Edit>(edit::Retype{at, from, to, key}) : std::nullopt;
    }
    if (at.tokens.back() != "*") return wrapping_of(at, to == "object");
    const auto map = at.parent();
    const bool is_grouping =
        to == "object" && type_at(old_.shape, map) == "object" && !map.empty() && map.tokens.back() != "*";
    return is_grouping ? std::optional<Edit>(edit::Move{map, at}) : std::nullopt;
  }

  void add_retype(const Pointer& at) {
    const auto from = type_at(old_.shape, at);
    const auto to = type_at(new_.shape, at);
    settled_.push_back(at);
    if (from.empty() || to.empty()) return;
    if (auto edit = retyping_of(at, from, to)) {
      edits_.push_back(std::move(*edit));
    } else if (const auto field = field_that_holds(at); !field.empty() && add_removal(field)) {
      // What no single edit can say is one field going and another of its name coming.
      edits_.emplace_back(edit::Add{field});
      settled_.push_back(field);
    }
  }

  static Pointer field_that_holds(Pointer at) {
    while (!at.empty() && at.tokens.back() == "*") at.tokens.pop_back();
    return at;
  }

  Side old_;
  Side new_;
  std::vector<Edit> edits_;
  /// The places that an edit has accounted for, with all that lies in them.
  std::vector<Pointer> settled_;
};

Json schema_at(const ObservedShape& shape, const Pointer& at) {
  const auto type = type_at(shape, at);
  const bool is_in_list = at.has_wildcard();
  Json schema = Json::object();
  if (at.empty()) schema["type"] = type;
  if (type == "array" && !is_in_list) {
    if (auto items = schema_at(shape, at / "*"); !items.empty()) schema["items"] = std::move(items);
  }
  if (type != "object" || !(at.empty() || at.tokens.back() == "*")) return schema;
  Json properties = Json::object();
  for (const auto& [field, use] : shape) {
    if (field.empty() || field.parent() != at || field.tokens.back() == "*" || use.optional) continue;
    schema["required"].push_back(field.tokens.back());
    if (auto inner = schema_at(shape, field); !inner.empty()) properties[field.tokens.back()] = std::move(inner);
  }
  if (!properties.empty()) schema["properties"] = std::move(properties);
  return schema;
}

}  // namespace

std::vector<Edit> edits_between(std::span<const SharedJson> old_bodies, std::span<const SharedJson> new_bodies) {
  return EditFinder(old_bodies, new_bodies).run();
}

bool differ_at_the_root(const ObservedShape& a, const ObservedShape& b) { return type_at(a, {}) != type_at(b, {}); }

SharedJson schema_of(const ObservedShape& shape) {
  const auto type = type_at(shape, {});
  return type == "object" || type == "array" ? share(schema_at(shape, {})) : nullptr;
}

}  // namespace pinproof::inference
