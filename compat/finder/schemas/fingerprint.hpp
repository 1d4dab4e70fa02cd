#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "formats/json/document.hpp"
#include "formats/schema/references.hpp"

namespace pinproof::compat {

/// A value as JSON, spelled so that equal values have equal texts.
std::string canonical_text(const Node& value);

/// Whether a schema's keyword limits its values by itself. Annotations, `$ref` and the combinators do not.
bool is_constraint(std::string_view keyword);

/// Hashes schemas so that wording, order and the names of references do not count.
class Fingerprints {
 public:
  explicit Fingerprints(References& references) : references_(references) {}

  std::uint64_t of(const Node& schema) { return of(schema, reach); }
  /// Of the schema's own constraints, without what it refers to or combines.
  std::uint64_t of_constraints(const Node& schema) { return of_constraints(schema, reach); }

 private:
  /// How many references deep a fingerprint looks, which also ends cycles.
  static constexpr int reach = 4;

  std::uint64_t of(const Node& schema, int hops);
  std::uint64_t of_constraints(const Node& schema, int hops);
  std::uint64_t of_keyword(const std::string& keyword, const Node& value, int hops);
  std::uint64_t of_reference(const Node& reference, int hops);

  References& references_;
  std::map<std::pair<const void*, int>, std::uint64_t> of_targets_;
};

}  // namespace pinproof::compat
