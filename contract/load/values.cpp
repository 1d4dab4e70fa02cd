#include "contract/load/values.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "contract/load/limits.hpp"
#include "formats/http/http.hpp"
#include "formats/http/url.hpp"
#include "formats/schema/schema.hpp"
#include "formats/text/files.hpp"
#include "formats/text/text.hpp"

namespace pinproof::reading {
namespace {

bool is_control_character(char c) { return static_cast<unsigned char>(c) < 0x20 || c == 0x7F; }

void check_header_name(const Node& node, std::string_view name) {
  if (is_token(name)) return;
  node.fail(fmt::format("'{}' is not a header's name", name), "use letters, digits and hyphens, as in Api-Version");
}

}  // namespace

const Node* given(const Node& mapping, std::string_view key) {
  const Node* value = mapping.find(key);
  return value != nullptr && !value->is_null() ? value : nullptr;
}

const Node& required(const Node& mapping, std::string_view key, std::string_view hint) {
  if (const Node* value = given(mapping, key)) return *value;
  if (mapping.find(key) != nullptr) key_of(mapping, key).fail(fmt::format("'{}' has no value", key), hint);
  mapping.fail(fmt::format("'{}' is missing", key), hint);
}

Node key_of(const Node& mapping, std::string_view key) {
  for (const auto& member : mapping.members()) {
    if (member.key.text() == key) return member.key;
  }
  return mapping;
}

std::span<const Member> members_at(const Node& mapping, std::string_view key) {
  const Node* value = given(mapping, key);
  return value != nullptr ? value->as_mapping() : std::span<const Member>();
}

std::span<const Node> items_at(const Node& mapping, std::string_view key) {
  const Node* value = given(mapping, key);
  return value != nullptr ? value->as_list() : std::span<const Node>();
}

std::size_t kind_of(const Node& mapping, std::string_view what, const std::vector<std::string>& kinds,
                    std::vector<std::string> others) {
  std::optional<std::size_t> found;
  for (const auto& [key, value] : mapping.as_mapping()) {
    const auto kind = std::ranges::find(kinds, key.text());
    if (kind == kinds.end()) continue;
    if (found) {
      key.fail(fmt::format("this {} has both '{}' and '{}'", what, kinds[*found], *kind),
               fmt::format("write one {} for each", what));
    }
    found = kind - kinds.begin();
  }
  if (found) return *found;
  others.insert(others.begin(), kinds.begin(), kinds.end());
  mapping.allow_keys(others);
  mapping.fail(fmt::format("this {} is incomplete", what), "it needs " + one_of(kinds));
}

void fail_repeated(const Node& node, std::string_view what, const Place& first) {
  const bool same_file = first.source == node.place().source;
  node.fail(fmt::format("{} is there twice", what),
            same_file ? fmt::format("the first is on line {}", first.line) : "the first is at " + first.text());
}

void require_at_most(const Node& node, std::string_view whole, std::size_t count, std::string_view things,
                     std::size_t limit) {
  if (count > limit) node.fail(fmt::format("{} has {} {}", whole, count, things), fmt::format("the most is {}", limit));
}

bool flag_at(const Node& mapping, std::string_view key, bool otherwise) {
  const Node* value = given(mapping, key);
  return value != nullptr ? value->as_bool() : otherwise;
}

std::string text_at(const Node& mapping, std::string_view key) {
  const Node* value = given(mapping, key);
  return value != nullptr ? value->as_text() : "";
}

const std::string& read_line(const Node& node) {
  const auto& text = node.as_text();
  if (trim(text).empty()) node.fail("this text is empty", "give it a value, or leave the key out");
  if (std::ranges::any_of(text, is_control_character)) {
    node.fail("this text has a line break or another control character", "write it on one line");
  }
  return text;
}

const std::string& read_header_name(const Node& node) {
  check_header_name(node, read_line(node));
  return node.text();
}

VersionFormat read_spelling(const Node& node, const Scheme& scheme) {
  const auto format = VersionFormat::parse(read_line(node));
  if (!format) {
    node.fail(fmt::format("'{}' does not say where the version goes", node.text()),
              "it needs {version} or {major}, once");
  }
  if (format->major_only && scheme.parts() == 0) node.fail("these versions have no major", "write {version}");
  return *format;
}

std::string as_sent(std::string_view target) { return percent_encode(target, "!#$%&'()*+,/:;=?@[]{|}"); }

VersionFormat read_prefix(const Node& node, const Scheme& scheme) {
  const auto format = read_spelling(node, scheme);
  if (!format.before.starts_with('/')) node.fail("a path starts with a slash", fmt::format("write /{}", node.text()));
  if (const auto slash = format.after.find('/'); slash != std::string::npos) {
    const auto wanted = node.text().substr(0, node.text().size() - format.after.size() + slash);
    node.fail("this path goes on after the version", fmt::format("write {}, and the rest in each route", wanted));
  }
  return {as_sent(format.before), as_sent(format.after), format.major_only};
}

Date read_date(const Node& node) { return date_of(node.as_instant()); }

Pointer read_pointer(const Node& node) {
  auto pointer = node.as_pointer();
  require_at_most(node, "this pointer", pointer.tokens.size(), "levels", contract_limits::pointer_tokens);
  return pointer;
}

Pointer read_plain_pointer(const Node& node) {
  auto pointer = read_pointer(node);
  if (pointer.has_wildcard()) node.fail("this pointer must lead to one place", "write an index, such as 0, for '*'");
  return pointer;
}

std::optional<FieldLocation> location_at(const Node& mapping, std::string_view key) {
  constexpr std::string_view header_mark = "header:";
  const Node* node = given(mapping, key);
  if (node == nullptr) return std::nullopt;
  const std::string_view text = read_line(*node);
  if (text.starts_with('/')) return FieldLocation{"", read_pointer(*node)};
  if (!text.starts_with(header_mark)) {
    node->fail(fmt::format("'{}' is not a spot in a response", text),
               fmt::format("write /{} for the body, or header:NAME", replace_all(text, ".", "/")));
  }
  const auto name = trim(text.substr(header_mark.size()));
  check_header_name(*node, name);
  return FieldLocation{std::string(name), {}};
}

int read_success_status(const Node& node) { return static_cast<int>(node.as_integer(200, 299)); }

SharedJson json_at(const Node& mapping, std::string_view key) {
  const Node* value = given(mapping, key);
  return value != nullptr ? share(value->to_json()) : nullptr;
}

SharedJson object_at(const Node& mapping, std::string_view key) {
  const Node* value = given(mapping, key);
  if (value != nullptr) value->as_mapping();  // Refuses anything else.
  return json_at(mapping, key);
}

SharedJson schema_at(const Node& mapping, std::string_view key, SchemaFiles& files) {
  const Node* value = given(mapping, key);
  return value != nullptr ? share(read_schema(*value, files)) : nullptr;
}

std::filesystem::path read_file_path(const Node& node) {
  if (is_web_address(node.text())) node.fail("this is a URL, where a local file is expected", web_address_hint);
  const std::filesystem::path file = node.place().source->name;
  return (file.parent_path() / read_line(node)).lexically_normal();
}

}  // namespace pinproof::reading
