#include "formats/schema/scopes.hpp"

#include "formats/http/url.hpp"
#include "formats/text/files.hpp"

namespace pinproof::json_schema {
namespace {

/// Url::resolve cannot be used, because an `$id` may be a URN or a file path. Neither argument has a fragment.
std::string resolve_identifier(std::string_view base, std::string_view address) {
  if (address.empty()) return std::string(base);
  if (has_scheme(address)) return std::string(address);
  const auto authority = base.find("://");
  if (authority == std::string_view::npos) return sibling_path(base, address);
  const auto origin = base.substr(0, base.find('/', authority + 3));
  const auto path = base.substr(origin.size());
  return std::string(origin) + sibling_path(path.empty() ? "/" : path, address);
}

bool is_ignored_in(const Node& schema, std::string_view key, Dialect dialect) {
  return schema.find("$ref") != nullptr && is_ignored_beside_ref(key, dialect);
}

}  // namespace

// An inline schema needs a URI that differs from its file's URI, but is in the same folder.
Scopes::Scopes(const Node& root) : base_((root.place().source ? root.place().source->name : "") + "?inline") {
  add_file(base_, root);
}

void Scopes::add(const Node& schema, Scope scope) {
  if (scopes_.contains(schema.identity())) return;
  read_identifiers(schema, scope);
  scopes_.emplace(schema.identity(), scope);
  for (const auto& [key, value] : schema.members()) {
    const auto* keyword = keyword_named(key.text());
    if (keyword == nullptr) continue;
    if (keyword->content == Keyword::Content::schemas) {
      for (const auto& item : value.as_list()) add(item, scope);
    } else if (keyword->content == Keyword::Content::named_schemas ||
               keyword->content == Keyword::Content::definitions) {
      for (const auto& member : value.members()) add(member.value, scope);
    }
  }
}

void Scopes::add_file(const std::string& path, const Node& document) {
  by_uri_.emplace(path, document);
  add(document, {path, dialect_of_document(document, default_dialect_)});
}

void Scopes::read_identifiers(const Node& schema, Scope& scope) {
  if (const auto* uri = schema.find("$schema")) scope.dialect = dialect_named(*uri);
  if (is_ignored_in(schema, "$id", scope.dialect)) return;
  const auto* id = scope.dialect == Dialect::draft4 ? nullptr : schema.find("$id");
  if (id == nullptr && scope.dialect != Dialect::draft2020) id = schema.find("id");
  if (id != nullptr && id->is_scalar()) {
    const auto [address, anchor] = split_fragment(id->text());
    scope.base = resolve_identifier(scope.base, address);
    by_uri_.emplace(anchor.empty() ? scope.base : scope.base + "#" + anchor, schema);
  }
  for (const auto* keyword : {"$anchor", "$dynamicAnchor"}) {
    if (const auto* anchor = schema.find(keyword)) by_uri_.emplace(scope.base + "#" + anchor->as_text(), schema);
  }
}

const Node* Scopes::find(const std::string& uri) const {
  const auto found = by_uri_.find(uri);
  return found == by_uri_.end() ? nullptr : &found->second;
}

const Node* Scopes::find_resource(const Node& from, std::string_view address) const {
  return find(resolve_identifier(of(from).base, address));
}

const Node* Scopes::find_anchor(const Node& resource, const std::string& name) const {
  return find(of(resource).base + "#" + name);
}

bool Scopes::has_effect(const Node& schema, std::string_view key) const {
  const auto dialect = of(schema).dialect;
  if (is_ignored_in(schema, key, dialect)) return false;
  const auto* keyword = keyword_named(key);
  return keyword == nullptr || keyword->is_in(dialect);
}

}  // namespace pinproof::json_schema
