#pragma once

#include <functional>
#include <memory>
#include <set>
#include <span>
#include <string>

#include "contract/changes/change.hpp"

namespace pinproof::shaping {

/// What a schema says of one field.
struct Listing {
  bool listed = false;
  bool required = false;

  bool is_optional() const { return listed && !required; }
};

/// A schema that is being taken back in time. References are copied in on the way to a field, so that an edit never
/// reaches another user of the same definition.
class SchemaDraft {
 public:
  /// `newest` is as read_schema gives it, and must outlive this.
  explicit SchemaDraft(const Json& newest);
  ~SchemaDraft();

  /// Leaves what lies there to be judged by something else.
  void blank(const Pointer& at);
  void undo(const Change& change);

  Json finished() const;
  /// Opens the schemas on its way, which drops their conditions, so it is asked after `finished`.
  Listing listing(const Pointer& field);

 private:
  using Visitor = std::function<void(Json& schema)>;
  using Opened = std::set<std::string>;

  struct Cutting;

  void open(Json& schema, Opened& opened) const;
  void visit(Json& schema, std::span<const std::string> path, const Visitor& visitor, Opened opened = {}) const;
  void visit_whole(const Pointer& field, const Visitor& visitor);
  Cutting cut(Json& schema, std::span<const std::string> path) const;
  void paste(Json& schema, std::span<const std::string> path, const Cutting& cutting) const;
  bool admits_null(Json schema) const;

  void undo_move(const edit::Move& move, bool optional);
  void look_up(Json& schema, std::span<const std::string> path, bool surely_applies, Listing& found) const;
  Json before_grouping(Json schema) const;
  Json before_retype(Json schema, const edit::Retype& retype) const;

  const Json& newest_;
  std::unique_ptr<Json> root_;
  mutable std::size_t references_copied_ = 0;
};

}  // namespace pinproof::shaping
