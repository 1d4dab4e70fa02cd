#pragma once

#include <span>
#include <string_view>

#include "formats/json/document.hpp"

namespace pinproof::json_schema {

/// `mixed` reads the spellings of every draft. `draft7` does too, but ignores what stands beside a `$ref`.
enum class Dialect { mixed, draft4, draft7, draft2020 };

/// The dialect that a `$schema` names. Throws InputError.
Dialect dialect_named(const Node& uri);

struct Keyword {
  enum class Holds {
    data,
    schemas,        ///< One, or a list.
    named_schemas,  ///< A mapping to them.
    definitions,    ///< The same, but they apply only where a reference leads to them.
    identifier,     ///< Of use only until references are resolved.
  };
  enum class Drafts { all, old, recent };

  std::string_view name;
  Holds holds = Holds::data;
  Drafts drafts = Drafts::all;

  bool is_in(Dialect dialect) const;
};

/// All that either draft or OpenAPI defines.
std::span<const Keyword> keywords();
/// Null if there is none.
const Keyword* keyword_named(std::string_view name);

}  // namespace pinproof::json_schema
