#include "formats/schema/observed.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include <nlohmann/json.hpp>

#include "formats/text/text.hpp"

namespace pinproof {
namespace {

/// Well above what APIs have. They bound the work that one odd response can cause.
constexpr std::size_t deepest_field = 32;
constexpr std::size_t most_fields = 10'000;
constexpr std::size_t widest_record = 1'000;

bool is_ascii_digit(char c) { return c >= '0' && c <= '9'; }
bool is_ascii_upper(char c) { return c >= 'A' && c <= 'Z'; }
bool is_ascii_lower(char c) { return c >= 'a' && c <= 'z'; }

/// An id, a date, an address or a URL: nothing that a programmer would call a field.
bool is_plainly_data(std::string_view key) {
  constexpr std::size_t longest_name = 60;
  const auto digits = std::ranges::count_if(key, is_ascii_digit);
  if (key.empty() || key == "*" || key.size() > longest_name || digits > 3 || is_ascii_digit(key.front())) return true;
  return key.find_first_of(" /") != std::string_view::npos ||
         (key.find('@', 1) != std::string_view::npos && key.find('.') != std::string_view::npos);
}

/// The names under which APIs keep whatever keys their users choose.
bool is_open_dictionary(const Pointer& at) {
  constexpr std::array names{"metadata", "labels", "annotations", "tags"};
  return !at.empty() && std::ranges::count(names, at.tokens.back()) > 0;
}

bool may_hold_credentials(std::string_view name) {
  constexpr std::array endings{"tokens", "keys", "secrets", "sessions"};
  return std::ranges::any_of(endings, [&](const char* ending) { return name.ends_with(ending); });
}

bool have_same_keys(const Json& a, const Json& b) {
  const auto members = a.items();
  return a.size() == b.size() &&
         std::all_of(members.begin(), members.end(), [&](const auto& member) { return b.contains(member.key()); });
}

/// Tells which keys of one object are data.
class KeySorter {
 public:
  KeySorter(const Json& object, const Pointer& at) {
    all_are_data_ = object.size() > widest_record;
    may_be_credentials_ = !at.empty() && may_hold_credentials(to_lower(at.tokens.back()));
    if (object.empty() || all_are_data_) return;
    const auto members = object.items();
    const auto all = [&](const auto& test) { return std::all_of(members.begin(), members.end(), test); };
    const auto& first = *object.begin();
    const bool is_uniform = all([&](const auto& member) {
      return member.value().type() == first.type() || (member.value().is_number() && first.is_number());
    });
    const bool is_numbered = all([](const auto& member) { return std::ranges::any_of(member.key(), is_ascii_digit); });
    const bool holds_like_records = first.is_object() && is_uniform &&
                                    all([&](const auto& member) { return have_same_keys(first, member.value()); });
    // The body itself and the items of a list are records, unless their keys say otherwise.
    const bool may_be_a_map = !at.empty() && at.tokens.back() != "*";
    all_are_data_ = is_open_dictionary(at) || (is_numbered && is_uniform && (may_be_a_map || holds_like_records)) ||
                    (may_be_a_map && holds_like_records && object.size() > 1);
    constants_are_data_ = !at.empty() && is_uniform && all([](const auto& member) {
      return member.key().empty() || !is_ascii_upper(member.key().front()) ||
             std::ranges::none_of(member.key(), is_ascii_lower);
    });
  }

  bool is_data(std::string_view key) const {
    if (may_be_credentials_ && looks_generated(key)) return true;
    return all_are_data_ || is_plainly_data(key) || (constants_are_data_ && std::ranges::none_of(key, is_ascii_lower));
  }

 private:
  bool all_are_data_ = false;
  /// As in {"tokens": {TOKEN: "read"}}.
  bool may_be_credentials_ = false;
  /// As in {"VCPU": 2, "MEMORY_MB": 512}, and not in {"ID": 1, "Name": "a"}.
  bool constants_are_data_ = false;
};

/// Outlines all the values that lie at one pointer together, so that it can tell which fields only some of them have.
void add_values(const std::vector<const Json*>& values, const Pointer& at, bool optional, ObservedShape& outline) {
  ObservedField use{.optional = optional};
  if (at.tokens.size() >= deepest_field || outline.size() >= most_fields) {
    outline[at] = use;
    return;
  }
  std::map<std::string, std::vector<const Json*>> below;
  std::size_t objects = 0;
  for (const auto* value : values) {
    if (!value->is_null()) use.types.emplace(value->is_number() ? "number" : type_name(*value));
    if (value->is_array()) {
      if (value->empty()) continue;
      auto& items = below["*"];
      for (const auto& item : *value) items.push_back(&item);
    } else if (value->is_object()) {
      ++objects;
      const KeySorter sorter(*value, at);
      for (const auto& member : value->items()) {
        below[sorter.is_data(member.key()) ? "*" : member.key()].push_back(&member.value());
      }
    }
  }
  if (below.size() > widest_record + 1) {
    std::vector<const Json*> all;
    for (const auto& [key, members] : below) all.insert(all.end(), members.begin(), members.end());
    below = {{"*", std::move(all)}};
  }
  outline[at] = std::move(use);
  for (const auto& [key, members] : below) {
    add_values(members, at / key, key != "*" && members.size() < objects, outline);
  }
}

/// The objects whose keys are all data.
std::set<Pointer> pure_maps_in(const ObservedShape& outline) {
  std::set<Pointer> maps;
  for (const auto& [at, use] : outline) {
    if (use.types.contains("object") && outline.contains(at / "*")) maps.insert(at);
    // A parent comes before all that lies in it.
    if (!at.empty() && at.tokens.back() != "*") maps.erase(at.parent());
  }
  return maps;
}

}  // namespace

ObservedShape observe_shape(std::span<const SharedJson> bodies) {
  std::vector<const Json*> values;
  for (const auto& body : bodies) {
    if (body) values.push_back(body.get());
  }
  ObservedShape outline;
  if (!values.empty()) add_values(values, {}, false, outline);
  return outline;
}

bool could_show(const ObservedShape& outline, const Pointer& field) {
  const auto parent = outline.find(field.parent());
  return !field.empty() && field.tokens.back() != "*" && parent != outline.end() &&
         parent->second.types.contains("object");
}

ObservedShape with_maps_of(const ObservedShape& outline, const ObservedShape& other) {
  const auto maps = pure_maps_in(other);
  if (maps.empty()) return outline;
  ObservedShape result;
  for (const auto& [pointer, use] : outline) {
    Pointer at;
    for (const auto& token : pointer.tokens) at.tokens.push_back(maps.contains(at) ? "*" : token);
    const auto [entry, is_new] = result.try_emplace(at, use);
    entry->second.types.insert(use.types.begin(), use.types.end());
    entry->second.optional = entry->second.optional || use.optional;
  }
  return result;
}

bool types_differ(const ObservedField& a, const ObservedField& b) {
  return !a.types.empty() && !b.types.empty() && std::ranges::find_first_of(a.types, b.types) == a.types.end();
}

}  // namespace pinproof
