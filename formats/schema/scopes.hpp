#pragma once

#include <map>
#include <string>
#include <string_view>
#include <unordered_map>

#include "formats/schema/keywords.hpp"

namespace pinproof::json_schema {

/// The base URI (set by `$id`) and the dialect (set by `$schema`) that a subschema inherits.
struct Scope {
  std::string base;
  Dialect dialect = Dialect::mixed;
};

/// Records the scope of every subschema, and indexes the subschemas by `$id` and `$anchor`.
class Scopes {
 public:
  explicit Scopes(const Node& root);

  /// Adds another schema that is written in the same file as the root.
  void add(const Node& schema) { add(schema, {base_, default_dialect_}); }
  void add(const Node& schema, Scope scope);
  void add_file(const std::string& path, const Node& document);

  /// For the schemas and files that are added later, unless they name their own dialect.
  void set_default_dialect(Dialect dialect) { default_dialect_ = dialect; }

  const Scope& of(const Node& schema) const { return scopes_.at(schema.identity()); }
  /// The schema that a URI without a fragment identifies, or null. `address` is relative to the base URI of `from`.
  const Node* find_resource(const Node& from, std::string_view address) const;
  const Node* find_anchor(const Node& resource, const std::string& name) const;
  /// False if the schema's dialect does not have this keyword, or ignores it next to a `$ref`.
  bool has_effect(const Node& schema, std::string_view key) const;

 private:
  void read_identifiers(const Node& schema, Scope& scope);
  const Node* find(const std::string& uri) const;

  std::string base_;
  Dialect default_dialect_ = Dialect::mixed;
  std::map<std::string, Node> by_uri_;
  std::unordered_map<const void*, Scope> scopes_;
};

}  // namespace pinproof::json_schema
