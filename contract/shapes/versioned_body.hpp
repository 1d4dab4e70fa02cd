#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <vector>

#include "contract/endpoint.hpp"
#include "contract/shapes/history.hpp"
#include "contract/shapes/rules.hpp"
#include "contract/shapes/schema_rewinder.hpp"
#include "formats/schema/schema.hpp"

namespace pinproof::shape_check {

class VersionedBody;

/// A resource inside another body.
struct NestedBody {
  const VersionedBody* owner;
  Pointer newest_at;
  /// The location at this stage.
  Pointer at;
};

/// The shape of a body between one change and the next.
struct Stage {
  std::optional<Schema> schema;
  std::vector<FieldRule> rules;
  std::vector<NestedBody> nested;
};

/// The request or the response body of one resource or endpoint, at all versions. Safe to share between threads after
/// the last call to `link`.
class VersionedBody {
 public:
  VersionedBody(const BodySpec& spec, History history) : spec_(spec), history_(std::move(history)) {}
  /// Connects one of the body's nested resources to that resource's own VersionedBody.
  void link(const VersionedBody& owner, const Pointer& at) { nested_.push_back({&owner, at, at}); }

  const BodySpec& spec() const { return spec_; }
  const History& history() const { return history_; }
  /// In the newest shape.
  const std::vector<NestedBody>& nested() const { return nested_; }
  /// This body and all bodies nested in it at any depth, without duplicates.
  std::vector<const VersionedBody*> with_nested() const;

  /// Computed on first use.
  const Stage& at(const Version& version) const;

 private:
  void undo_changes_after(SchemaRewinder& rewinder, const Version& version) const;
  Stage build(const Version& version) const;

  const BodySpec& spec_;
  History history_;
  std::vector<NestedBody> nested_;
  mutable std::mutex mutex_;
  mutable std::map<std::size_t, Stage> stages_;
};

}  // namespace pinproof::shape_check
