#pragma once

#include <functional>
#include <memory>
#include <set>
#include <span>
#include <string>

#include "contract/changes/change.hpp"

namespace pinproof::shape_check {

/// What a schema says of one field.
struct FieldPresence {
  bool listed = false;
  bool required = false;

  bool is_optional() const { return listed && !required; }
};

/// Converts the newest schema to an older version's, by undoing changes. Each `$ref` on the path to an edited field is
/// inlined first, so that the edit does not affect other users of the same definition.
class SchemaRewinder {
 public:
  /// `newest` comes from read_schema, and must outlive this object.
  explicit SchemaRewinder(const Json& newest);
  ~SchemaRewinder();

  /// Removes the constraints at a location, because a nested resource's own schema checks the value there.
  void clear_constraints(const Pointer& at);
  void undo(const Change& change);

  Json finished() const;
  /// Call this after `finished`, because it inlines the schemas on its path and so drops their conditions.
  FieldPresence presence_of(const Pointer& field);

 private:
  using Visitor = std::function<void(Json& schema)>;
  using InlinedRefs = std::set<std::string>;

  struct CutField;

  void inline_refs(Json& schema, InlinedRefs& inlined) const;
  void visit(Json& schema, std::span<const std::string> path, const Visitor& visitor, InlinedRefs inlined = {}) const;
  void visit_whole(const Pointer& field, const Visitor& visitor);
  CutField cut(Json& schema, std::span<const std::string> path) const;
  void paste(Json& schema, std::span<const std::string> path, const CutField& cut_field) const;
  bool allows_null(Json schema) const;

  void undo_move(const edit::Move& move, bool optional);
  void look_up(Json& schema, std::span<const std::string> path, bool surely_applies, FieldPresence& found) const;
  Json before_grouping(Json schema) const;
  Json before_retype(Json schema, const edit::Retype& retype) const;

  const Json& newest_;
  std::unique_ptr<Json> root_;
  mutable std::size_t references_copied_ = 0;
};

}  // namespace pinproof::shape_check
