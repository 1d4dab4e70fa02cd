#pragma once

#include <map>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/json/document.hpp"
#include "formats/schema/keywords.hpp"
#include "formats/schema/schema.hpp"

namespace pinproof::json_schema {

/// Knows the identifiers and the dialect of a schema's parts, and where each `$ref` leads.
class References {
 public:
  /// Files are read only for nodes that come from a file.
  References(const Node& root, SchemaFiles& files);

  /// Takes in another schema of the root's document.
  void adopt(const Node& schema) { index(schema, {base_}); }
  /// What the `$ref` of `schema` leads to. Throws InputError.
  Node follow(const Node& schema);
  /// Whether the key of `schema` has an effect: its dialect may lack it, or ignore it beside a `$ref`.
  bool is_in_force(const Node& schema, std::string_view key) const;

 private:
  struct Scope {
    std::string base;
    Dialect dialect = Dialect::mixed;
  };

  void index(const Node& schema, Scope scope);
  void identify(const Node& schema, Scope& scope);
  const Node& resource_at(const Node& ref, const std::string& base, std::string_view address);
  const std::vector<Node>& open(const std::string& path, const Node& ref, const Source* already_read);
  const Node* descend(const Node& resource, const Pointer& pointer);

  SchemaFiles& files_;
  std::string base_;
  /// By URI; an anchor's has a fragment.
  std::map<std::string, Node, std::less<>> named_;
  std::unordered_map<const void*, Scope> scopes_;
};

}  // namespace pinproof::json_schema
