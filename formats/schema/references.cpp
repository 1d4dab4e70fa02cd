#include "formats/schema/references.hpp"

#include <filesystem>
#include <utility>

#include <fmt/core.h>

#include "formats/http/url.hpp"
#include "formats/text/files.hpp"

namespace pinproof::json_schema {
namespace {

std::string path_beside(std::string_view neighbour, std::string_view path) {
  return (std::filesystem::path(neighbour).parent_path() / path).lexically_normal().generic_string();
}

/// Identifiers may be URNs or file paths, which Url does not take. Neither argument has a fragment.
std::string resolve_identifier(std::string_view base, std::string_view address) {
  if (address.empty()) return std::string(base);
  if (names_a_scheme(address)) return std::string(address);
  const auto authority = base.find("://");
  if (authority == std::string_view::npos) return path_beside(base, address);
  const auto origin = base.substr(0, base.find('/', authority + 3));
  const auto path = base.substr(origin.size());
  return std::string(origin) + path_beside(path.empty() ? "/" : path, address);
}

bool hides_siblings(const Node& schema, Dialect dialect) {
  return (dialect == Dialect::draft4 || dialect == Dialect::draft7) && schema.find("$ref") != nullptr;
}

/// Says where the pointer loses its way, in whichever of the roots it gets furthest.
std::string hint_for_lost(const std::vector<Node>& roots, Pointer pointer) {
  while (!pointer.empty()) {
    const auto missing = pointer.tokens.back();
    pointer = pointer.parent();
    std::vector<std::string> keys;
    for (const auto& root : roots) {
      const auto* parent = root.find(pointer);
      if (parent == nullptr) continue;
      for (const auto& member : parent->members()) keys.push_back(member.key.text());
    }
    if (!keys.empty()) return suggest(missing, keys);
  }
  return {};
}

}  // namespace

References::References(const Node& root, SchemaFiles& files) : files_(files) {
  // A schema that is written inside a file is not that file, though it has the same neighbours.
  base_ = (root.place().source ? root.place().source->name : "") + "?inline";
  named_.emplace(base_, root);
  adopt(root);
}

bool References::is_in_force(const Node& schema, std::string_view key) const {
  const auto dialect = scopes_.at(schema.identity()).dialect;
  if (hides_siblings(schema, dialect)) return key == "$ref";
  const auto* keyword = keyword_named(key);
  return keyword == nullptr || keyword->is_in(dialect);
}

void References::index(const Node& schema, Scope scope) {
  if (scopes_.contains(schema.identity())) return;
  identify(schema, scope);
  scopes_.emplace(schema.identity(), scope);
  for (const auto& [key, value] : schema.members()) {
    const auto* keyword = keyword_named(key.text());
    if (keyword == nullptr) continue;
    if (keyword->holds == Keyword::Holds::schemas) {
      for (const auto& item : value.as_list()) index(item, scope);
    } else if (keyword->holds == Keyword::Holds::named_schemas || keyword->holds == Keyword::Holds::definitions) {
      for (const auto& member : value.members()) index(member.value, scope);
    }
  }
}

void References::identify(const Node& schema, Scope& scope) {
  if (const auto* uri = schema.find("$schema")) scope.dialect = dialect_named(*uri);
  if (hides_siblings(schema, scope.dialect)) return;
  const auto* id = scope.dialect == Dialect::draft4 ? nullptr : schema.find("$id");
  if (id == nullptr && scope.dialect != Dialect::draft2020) id = schema.find("id");
  if (id != nullptr && id->is_scalar()) {
    const auto [address, anchor] = split_fragment(id->text());
    scope.base = resolve_identifier(scope.base, address);
    named_.emplace(anchor.empty() ? scope.base : scope.base + "#" + anchor, schema);
  }
  for (const auto* keyword : {"$anchor", "$dynamicAnchor"}) {
    if (const auto* anchor = schema.find(keyword)) named_.emplace(scope.base + "#" + anchor->as_text(), schema);
  }
}

const std::vector<Node>& References::open(const std::string& path, const Node& ref, const Source* already_read) {
  auto file = files_.find(path);
  if (file == files_.end()) {
    std::string text;
    try {
      text = already_read != nullptr ? already_read->text : read_file(path);
    } catch (const InputError& error) {
      ref.fail(error.what());
    }
    file = files_.emplace(path, parse_documents(path, std::move(text))).first;
  }
  if (file->second.empty()) ref.fail(fmt::format("{} is empty", path));
  for (const auto& document : file->second) {
    named_.emplace(path, document);
    index(document, {path});
  }
  return file->second;
}

const Node& References::resource_at(const Node& ref, const std::string& base, std::string_view address) {
  if (const auto known = named_.find(resolve_identifier(base, address)); known != named_.end()) return known->second;
  if (names_a_scheme(address) || address.starts_with("//")) {
    ref.fail(fmt::format("'{}' is a remote reference, and nothing is fetched", address),
             "save the document and refer to the file");
  }
  if (!ref.place().source) ref.fail(fmt::format("the reference '{}' leads nowhere", ref.text()));
  return open(path_beside(ref.place().source->name, percent_decode(address)), ref, nullptr).front();
}

const Node* References::descend(const Node& resource, const Pointer& pointer) {
  const auto* target = resource.find(pointer);
  if (target != nullptr) index(*target, scopes_.at(resource.identity()));
  return target;
}

Node References::follow(const Node& schema) {
  const auto& ref = schema.require("$ref");
  if (ref.is_null()) ref.fail("the reference is empty", "put it in quotes, or YAML takes # for a comment");
  const auto [address, fragment] = split_fragment(ref.as_text());
  const auto& resource = resource_at(ref, scopes_.at(schema.identity()).base, address);
  const auto nowhere = fmt::format("the reference '{}' leads nowhere", ref.text());

  const auto pointer = Pointer::parse(fragment);
  if (!pointer) {
    const auto anchor = named_.find(scopes_.at(resource.identity()).base + "#" + fragment);
    if (anchor == named_.end()) ref.fail(nowhere, "there is no such anchor, and a pointer starts with #/");
    return anchor->second;
  }
  if (const auto* target = descend(resource, *pointer)) return *target;

  std::vector<Node> tried{resource};
  if (const auto& holder = ref.place().source; holder && address.empty()) {
    for (const auto& document : open(path_beside("", holder->name), ref, holder.get())) {
      if (const auto* target = descend(document, *pointer)) return *target;
      tried.push_back(document);
    }
  }
  ref.fail(nowhere, hint_for_lost(tried, *pointer));
}

}  // namespace pinproof::json_schema
