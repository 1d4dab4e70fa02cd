#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "compat/finder/schemas/constraints.hpp"
#include "compat/finder/schemas/fingerprint.hpp"
#include "formats/openapi/openapi.hpp"

namespace pinproof::compat {

/// One alternative of a schema, with exactly one type.
struct Variant {
  Type type = Type::any;
  const Constraints* constraints = nullptr;
  /// The canonical texts of the values of this type, if they are listed.
  std::optional<std::set<std::string>> values;
  /// The name of the referenced schema. Empty for an inline schema.
  std::string name;
  Place place;
};

/// A normalised schema, so that equivalent schemas look the same. `$ref` and allOf are merged. oneOf, anyOf and lists
/// of types are expanded into variants.
struct FlatSchema {
  std::string label;
  Place place;
  /// Does not include null.
  std::vector<Variant> variants;
  bool nullable = false;
  /// A oneOf without a discriminator.
  bool is_exclusive = false;
  bool read_only = false;
  bool write_only = false;
  openapi::DeprecationNotice notice;
  std::optional<std::string> default_value;
  /// The `xml` keyword.
  std::optional<Node> xml;
  /// The property's name, followed by the values of the mapping and by the default.
  std::string discriminator;
  std::string discriminator_property;
  /// For a discriminator with a oneOf: the values that its mapping gives to each schema, by the schema's name.
  std::map<std::string, std::set<std::string>> mapped_values;
  /// For a discriminator without a oneOf: the schema that each value selects.
  std::map<std::string, Parts> subtypes;
  /// oneOf and anyOf lists that would give too many variants if they were expanded.
  std::vector<Parts> unexpanded;
  std::set<std::string> remote_references;

  bool has_variant_of(Type type) const;
  bool allows_any_type() const { return has_variant_of(Type::any); }
};

/// Flattens the schemas of one OpenAPI document on demand. The same input returns the same object, which ends cycles.
class SchemaFlattener {
 public:
  explicit SchemaFlattener(References& references) : references_(references), fingerprints_(references) {}

  const FlatSchema& read(const Parts& written);
  Fingerprints& fingerprints() { return fingerprints_; }
  /// How many schemas, as they are written, have been read so far.
  std::size_t schemas_read() const { return nodes_.size(); }

 private:
  struct Conjunction;
  using VariantIndexes = std::map<std::pair<Type, const Constraints*>, std::size_t>;
  using Identities = std::vector<const void*>;
  /// For the identity of a schema, the named schemas that extend it.
  using Subtypes = std::map<const void*, std::vector<const Member*>>;

  Part follow_references(Part part, std::string& name);
  void merge_into(Conjunction& all, Part part, int depth);
  bool is_decided(const Conjunction& all, const Node& choice);
  void expand(Conjunction all, std::vector<Conjunction>& leaves, int depth);
  void add_variants(const Conjunction& leaf, VariantIndexes& indexes, FlatSchema& flat);
  void read_discriminator(const Conjunction& all, FlatSchema& flat);
  std::map<std::string, Parts> subtypes_of(const Part& base);
  const Subtypes& index_subtypes(const Node& named);
  const Constraints& constraints_of(const Parts& parts);
  void count_work(std::size_t pieces, const Place& place);

  References& references_;
  Fingerprints fingerprints_;
  std::map<Identities, FlatSchema> flat_schemas_;
  std::map<Identities, Constraints> constraints_;
  std::map<const void*, Subtypes> subtypes_;
  std::size_t work_done_ = 0;
  /// Keeps alive every node whose address is a key above, so that the address is not reused.
  std::unordered_map<const void*, Node> nodes_;
};

}  // namespace pinproof::compat
