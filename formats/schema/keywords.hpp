#pragma once

#include <span>
#include <string_view>

#include "formats/document/document.hpp"

namespace pinproof::json_schema {

/// `mixed` accepts the keywords of every draft. `draft7` does too, but ignores the keywords next to a `$ref`.
/// `openapi30`, which is also Swagger 2.0, ignores most of them: see `is_ignored_beside_ref`.
enum class Dialect { mixed, draft4, draft7, draft2020, openapi30 };

/// The dialect that a `$schema` names. Throws InputError.
Dialect dialect_named(const Node& uri);

/// The dialect of the schemas in an OpenAPI document. `otherwise` if `root` is another kind of file.
Dialect dialect_of_document(const Node& root, Dialect otherwise = Dialect::mixed);
/// Whether `key` has no effect in a schema that has a `$ref`.
bool is_ignored_beside_ref(std::string_view key, Dialect dialect);

struct Keyword {
  enum class Content {
    data,
    schemas,        ///< One schema, or a list of schemas.
    named_schemas,  ///< A mapping from names to schemas.
    definitions,    ///< Named schemas that apply only through a `$ref`.
    identifier,     ///< Needed only to resolve references.
  };
  enum class Drafts { all, old, recent };

  std::string_view name;
  Content content = Content::data;
  Drafts drafts = Drafts::all;

  bool is_in(Dialect dialect) const;
};

/// Every keyword of the supported drafts and of OpenAPI.
std::span<const Keyword> keywords();
/// Null if there is none.
const Keyword* keyword_named(std::string_view name);

}  // namespace pinproof::json_schema
