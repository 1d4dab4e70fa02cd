#include "formats/json/json.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <nlohmann/json.hpp>

#include "formats/text/text.hpp"

namespace pinproof {
namespace {

/// The library's own builder has no limit on depth, and its time is quadratic in an object's members.
class JsonBuilder final : public Json::json_sax_t {
 public:
  std::optional<Json> read(std::string_view text) {
    if (!Json::sax_parse(text.data(), text.data() + text.size(), static_cast<Json::json_sax_t*>(this))) return {};
    return std::move(whole_);
  }

  bool null() override { return add(nullptr); }
  bool boolean(bool value) override { return add(value); }
  bool number_integer(std::int64_t value) override { return add(value); }
  bool number_unsigned(std::uint64_t value) override { return add(value); }
  bool number_float(double value, const std::string& /*text*/) override { return add(value); }
  bool string(std::string& value) override { return add(value); }
  bool binary(Json::binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(); }
  bool start_array(std::size_t /*size*/) override { return open(); }
  bool end_object() override { return close(object_of(std::move(open_.back().members))); }
  bool end_array() override { return close(std::move(open_.back().items)); }
  bool parse_error(std::size_t /*at*/, const std::string& /*token*/, const Json::exception& /*error*/) override {
    return false;
  }

  bool key(std::string& name) override {
    constexpr std::size_t usual_members = 16;
    auto& members = open_.back().members;
    members.reserve(usual_members);
    members.emplace_back(name, nullptr);
    return true;
  }

 private:
  struct Container {
    JsonMembers members;
    Json::array_t items;
  };

  bool open() {
    open_.emplace_back();
    return open_.size() <= max_json_depth;
  }

  bool close(Json container) {
    open_.pop_back();
    return add(std::move(container));
  }

  bool add(Json value) {
    if (open_.empty()) {
      whole_.emplace(std::move(value));
    } else if (open_.back().members.empty()) {
      open_.back().items.push_back(std::move(value));
    } else {
      open_.back().members.back().second = std::move(value);
    }
    return true;
  }

  std::vector<Container> open_;
  std::optional<Json> whole_;
};

}  // namespace

SharedJson share(Json value) { return std::make_shared<const Json>(std::move(value)); }

Json object_of(JsonMembers members) {
  constexpr std::size_t max_scanned = 32;
  Json::object_t object;
  object.reserve(members.size());
  if (members.size() <= max_scanned) {
    for (auto& [key, value] : members) object[key] = std::move(value);
    return object;
  }
  std::map<std::string_view, Json*> slots;
  for (auto& [key, value] : members) {
    auto& slot = slots[key];
    if (slot == nullptr) slot = &object.emplace_back(key, nullptr).second;
    *slot = std::move(value);
  }
  return object;
}

std::optional<Json> parse_json(std::string_view text) {
  // The library treats a NUL as the end of the text, and would ignore the rest.
  if (text.find('\0') != std::string_view::npos) return std::nullopt;
  // Most requests have no body, and the library is slow to describe an error.
  if (text.empty()) return std::nullopt;
  return JsonBuilder().read(text);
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

std::string filled_text(std::string_view text, const ValueLookup& lookup) {
  return fill_placeholders(text, [&](std::string_view name) {
    const auto value = lookup(name);
    return value ? std::optional(plain_text(*value)) : std::nullopt;
  });
}

Json filled_json(Json value, const ValueLookup& lookup) {
  if (value.is_structured()) {
    for (auto& child : value) child = filled_json(std::move(child), lookup);
  } else if (value.is_string()) {
    const std::string_view text = value.get_ref<const std::string&>();
    const bool braced = text.starts_with('{') && text.ends_with('}');
    if (auto whole = braced ? lookup(text.substr(1, text.size() - 2)) : std::nullopt) return std::move(*whole);
    if (text.find('{') != std::string_view::npos) return filled_text(text, lookup);
  }
  return value;
}

std::string_view type_name(const Json& value) {
  if (value.is_number_integer()) return "integer";
  if (value.is_number_float()) return std::trunc(value.get<double>()) == value.get<double>() ? "integer" : "number";
  return value.type_name();
}

}  // namespace pinproof
