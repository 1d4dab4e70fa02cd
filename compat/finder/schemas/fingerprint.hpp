#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "formats/document/document.hpp"
#include "formats/schema/references.hpp"

namespace pinproof::compat {

/// JSON text that is the same for equal values.
std::string canonical_text(const Node& value);

/// Whether a schema's keyword limits its values by itself. Annotations, `$ref` and the combinators do not.
bool is_constraint(std::string_view keyword);

/// Hashes schemas, ignoring descriptions, the order of keys and the names of references.
class Fingerprints {
 public:
  explicit Fingerprints(References& references) : references_(references) {}

  /// How many references in a row are followed. The limit also ends cycles.
  static constexpr int max_hops = 4;

  std::uint64_t of(const Node& written, int hops = max_hops);
  /// Covers only the schema's own constraints, without `$ref`, allOf, anyOf and oneOf.
  std::uint64_t of_constraints(const Node& schema, int hops = max_hops);

 private:
  std::uint64_t of_keyword(const std::string& keyword, const Node& value, int hops);
  std::uint64_t of_reference(const Node& reference, int hops);

  References& references_;
  std::map<std::pair<const void*, int>, std::uint64_t> of_targets_;
};

}  // namespace pinproof::compat
