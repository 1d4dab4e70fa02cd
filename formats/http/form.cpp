#include "formats/http/form.hpp"

#include <algorithm>
#include <map>
#include <span>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"

namespace pinproof {
namespace {

using FormPath = std::span<const std::string>;

void add_form_fields(const std::string& name, const Json& value, std::vector<Field>& fields) {
  if (!value.is_structured()) {
    if (!value.is_null()) fields.push_back({name, plain_text(value)});
    return;
  }
  for (const auto& member : value.items()) {
    add_form_fields(fmt::format("{}[{}]", name, member.key()), member.value(), fields);
  }
}

/// "a", "b" and "" for "a[b][]". A name whose brackets have any other pattern is one plain key.
std::vector<std::string> form_path(std::string_view name) {
  const auto first = name.find('[');
  if (first == 0 || first == name.npos) return {std::string(name)};
  std::vector<std::string> path{std::string(name.substr(0, first))};
  for (auto rest = name.substr(first); !rest.empty() && path.size() <= max_form_depth;) {
    const auto end = rest.find(']');
    if (!rest.starts_with('[') || end == rest.npos) return {std::string(name)};
    path.emplace_back(rest.substr(1, end - 1));
    rest.remove_prefix(end + 1);
  }
  return path;
}

/// Whether a field with this path belongs to the list's last item, as the second field does in `a[][x]=1&a[][y]=2`.
bool continues_item(const Json& item, FormPath path) {
  if (path.empty()) return false;
  if (path.front().empty()) return item.is_array();
  if (!item.is_object()) return false;
  const auto member = item.find(path.front());
  return member == item.end() || continues_item(*member, path.subspan(1));
}

/// False if an earlier field has given the place another structure.
bool put_form_value(Json& place, FormPath path, std::string value) {
  if (path.empty()) {
    if (place.is_object()) return false;
    if (place.is_string()) place = Json::array({std::move(place)});
    (place.is_null() ? place : place.emplace_back()) = std::move(value);
    return true;
  }
  const auto rest = path.subspan(1);
  if (!path.front().empty()) {
    return (place.is_null() || place.is_object()) && put_form_value(place[path.front()], rest, std::move(value));
  }
  if (!place.is_null() && !place.is_array()) return false;
  if (place.empty() || !continues_item(place.back(), rest)) place.emplace_back();
  return put_form_value(place.back(), rest, std::move(value));
}

/// Only the keys 0, 1, 2 and so on make a list. Other numbers may be ids, which a list would lose.
void find_form_lists(Json& value) {
  if (!value.is_structured()) return;
  for (auto& member : value) find_form_lists(member);
  if (!value.is_object()) return;
  const auto is_index = [&](const auto& member) {
    const auto number = parse_digits(member.first);
    return number && static_cast<std::size_t>(*number) < value.size();
  };
  if (std::ranges::all_of(value.get_ref<const Json::object_t&>(), is_index)) numbered_members_to_list(value);
}

FormError too_many_form_fields() { return {true, fmt::format("A form may have {} fields.", max_form_fields)}; }

}  // namespace

bool is_form_type(std::string_view content_type) {
  return MediaType::parse(content_type).essence == "application/x-www-form-urlencoded";
}

std::string format_form(const Json& object) {
  std::vector<Field> fields;
  for (const auto& member : object.items()) add_form_fields(member.key(), member.value(), fields);
  return format_query(fields);
}

std::variant<SharedJson, FormError> parse_form(std::string_view text) {
  if (static_cast<std::size_t>(std::ranges::count(text, '&')) >= max_form_fields) return too_many_form_fields();
  return form_of_fields(parse_query(text));
}

std::variant<SharedJson, FormError> form_of_fields(const std::vector<Field>& fields) {
  if (fields.size() > max_form_fields) return too_many_form_fields();
  auto form = Json::object();
  for (const auto& [name, value] : fields) {
    const auto path = form_path(valid_utf8(name));
    if (path.size() > max_form_depth) {
      return FormError{false, fmt::format("A form may be nested at most {} deep.", max_form_depth)};
    }
    if (!put_form_value(form[path.front()], FormPath(path).subspan(1), valid_utf8(value))) {
      return FormError{false, fmt::format("The field {} conflicts with an earlier field of the form.",
                                          shortened(valid_utf8(name), 100))};
    }
  }
  for (auto& member : form) find_form_lists(member);
  return share(std::move(form));
}

bool numbered_members_to_list(Json& object) {
  std::map<std::int64_t, Json*> items;
  for (auto& [key, member] : object.get_ref<Json::object_t&>()) {
    const auto number = parse_digits(key);
    if (!number || !items.emplace(*number, &member).second) return false;
  }
  auto list = Json::array();
  for (const auto& [number, item] : items) list.push_back(std::move(*item));
  object = std::move(list);
  return true;
}

SharedJson fields_of_body(const HttpRequest& request) {
  if (request.body.empty()) return nullptr;
  if (auto json = parse_json(request.body)) return share(std::move(*json));
  if (!is_form_type(request.headers.get("Content-Type").value_or(""))) return nullptr;
  const auto form = parse_form(request.body);
  return std::holds_alternative<SharedJson>(form) ? std::get<SharedJson>(form) : nullptr;
}

}  // namespace pinproof
