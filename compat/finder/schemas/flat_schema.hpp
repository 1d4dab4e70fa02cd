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

/// One way to meet a schema, with one type.
struct Variant {
  Type type = Type::any;
  const Constraints* constraints = nullptr;
  /// The canonical texts of the values of this type, if they are listed.
  std::optional<std::set<std::string>> values;
  /// Of the schema that it refers to. Empty if it is written in place.
  std::string name;
  Place place;
};

/// A schema in a form in which two spellings of one meaning look alike: `$ref` and allOf are merged, and oneOf, anyOf
/// and lists of types are spread into variants.
struct FlatSchema {
  std::string label;
  Place place;
  /// Null is not among them.
  std::vector<Variant> variants;
  bool nullable = false;
  /// A value must match exactly one variant, and nothing but its shape says which.
  bool is_exclusive = false;
  bool read_only = false;
  bool write_only = false;
  openapi::DeprecationNotice notice;
  std::optional<std::string> default_value;
  /// The property, then the mapping.
  std::string discriminator;
  /// Schemas that a discriminator without a oneOf may stand for, by the value that selects them.
  std::map<std::string, Parts> subtypes;
  /// Choices that were left whole, since spreading them would give too many variants.
  std::vector<Parts> unspread;
  std::set<std::string> remote_references;

  bool has_variant_of(Type type) const;
  bool allows_any_type() const { return has_variant_of(Type::any); }
};

/// Reads the schemas of one description on demand. The same schemas give the same object, which is how cycles end.
class SchemaFlattener {
 public:
  explicit SchemaFlattener(References& references) : references_(references), fingerprints_(references) {}

  const FlatSchema& read(const Parts& written);
  Fingerprints& fingerprints() { return fingerprints_; }
  /// How many schemas, as they are written, have been read so far.
  std::size_t schemas_read() const { return kept_.size(); }

 private:
  struct Conjunction;
  using VariantIndexes = std::map<std::pair<Type, const Constraints*>, std::size_t>;
  using Identities = std::vector<const void*>;
  /// For the identity of a schema, the named schemas that extend it.
  using Heirs = std::map<const void*, std::vector<const Member*>>;

  Part behind_references(Part part, std::string& name);
  void absorb(Conjunction& all, const Part& part, int depth);
  bool is_decided(const Conjunction& all, const Node& choice);
  void spread(Conjunction all, std::vector<Conjunction>& leaves, int depth);
  void add_variants(const Conjunction& leaf, VariantIndexes& indexes, FlatSchema& outline);
  void read_discriminator(const Conjunction& all, FlatSchema& outline);
  std::map<std::string, Parts> subtypes_of(const Part& base);
  const Heirs& heirs_among(const Node& named);
  const Constraints& constraints_of(const Parts& parts);
  void spend(std::size_t pieces, const Place& place);

  References& references_;
  Fingerprints fingerprints_;
  std::map<Identities, FlatSchema> outlines_;
  std::map<Identities, Constraints> constraints_;
  std::map<const void*, Heirs> heirs_;
  std::size_t pieces_spent_ = 0;
  /// Holds every node whose identity is a key above, so that no address is used twice.
  std::unordered_map<const void*, Node> kept_;
};

}  // namespace pinproof::compat
