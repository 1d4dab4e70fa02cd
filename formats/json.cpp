#include "formats/json.hpp"

#include <algorithm>
#include <cmath>

#include <nlohmann/json.hpp>

namespace pinproof {
namespace {

bool nests_too_deeply(std::string_view text) {
  int depth = 0;
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '"') {
      in_string = !in_string;
    } else if (in_string) {
      if (c == '\\') ++at;
    } else if (c == '[' || c == '{') {
      if (++depth > max_json_depth) return true;
    } else if (c == ']' || c == '}') {
      --depth;
    }
  }
  return false;
}

}  // namespace

SharedJson share(Json value) { return std::make_shared<const Json>(std::move(value)); }

std::optional<Json> parse_json(std::string_view text) {
  // The library takes a NUL for the end of the text, and would overlook what follows.
  if (text.find('\0') != std::string_view::npos || nests_too_deeply(text)) return std::nullopt;
  auto value = Json::parse(text.data(), text.data() + text.size(), nullptr, false);
  if (value.is_discarded()) return std::nullopt;
  return std::optional<Json>(std::in_place, std::move(value));
}

std::string dump_json(const Json& value, int indent) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace);
}

std::string plain_text(const Json& value) {
  return value.is_string() ? value.get_ref<const std::string&>() : dump_json(value);
}

bool same_json(const Json& a, const Json& b) {
  if (a.is_number() && b.is_number()) return a.get<long double>() == b.get<long double>();
  if (a.type() != b.type() || a.size() != b.size()) return false;
  if (a.is_array()) return std::equal(a.begin(), a.end(), b.begin(), same_json);
  if (!a.is_object()) return a == b;
  auto beside = b.begin();
  for (auto member = a.begin(); member != a.end(); ++member, ++beside) {
    const auto other = beside.key() == member.key() ? beside : b.find(member.key());
    if (other == b.end() || !same_json(*member, *other)) return false;
  }
  return true;
}

std::string_view type_name(const Json& value) {
  if (value.is_number_integer()) return "integer";
  if (value.is_number_float()) return std::trunc(value.get<double>()) == value.get<double>() ? "integer" : "number";
  return value.type_name();
}

}  // namespace pinproof
