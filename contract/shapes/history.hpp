#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "contract/changes/change.hpp"

namespace pinproof::shape_check {

/// Whether `pointer` is at or below `prefix`. A `*` in `prefix` matches any token.
bool is_within(const Pointer& pointer, const Pointer& prefix);
Pointer head_of(const Pointer& pointer, std::size_t size);
Pointer tail_of(const Pointer& pointer, std::size_t skipped);
/// The longest common prefix of the two pointers' parents.
Pointer shared_parent(const Pointer& a, const Pointer& b);

/// The names of the fields that a body change creates, moves or modifies. The change cannot affect a field whose
/// pointer contains none of these names, unless one name is `*`.
std::vector<std::string> names_edited_by(const Change& change);

/// The result of following a field through some changes.
struct Trace {
  Pointer at;
  bool retyped = false;
  /// The field is a parent that a move may have created or emptied, so it may not exist.
  bool may_be_absent = false;
  bool mapped = false;
  /// The converted value, if a value was passed in.
  SharedJson value;
};

/// The field changes of one resource or endpoint, in one direction. Stage N is the shape after the first N changes.
class History {
 public:
  /// `changes` are all changes of the resource or endpoint, oldest first.
  History(std::span<const Change* const> changes, Direction direction);

  const std::vector<const Change*>& changes() const { return changes_; }
  std::size_t newest() const { return changes_.size(); }
  std::size_t stage_of(const Version& version) const;

  /// Follows a field of the newest shape back to a version. Fails if the field does not exist at that version.
  std::optional<Trace> trace_back(const Pointer& field, const Version& version) const;
  /// The index of the first change between two stages that may affect the field.
  std::optional<std::size_t> next_change(const Pointer& field, std::size_t from, std::size_t to) const;

 private:
  std::vector<const Change*> changes_;
  std::map<std::string, std::vector<std::size_t>> indices_by_name_;
};

/// Follows fields from any stage to one target stage. Results are cached, or a field that every version renames would
/// take quadratic time.
class Tracer {
 public:
  Tracer(const History& history, std::size_t stage) : history_(history), stage_(stage) {}

  /// Fails if the field does not exist at the target stage.
  std::optional<Trace> trace(const Pointer& field, std::size_t from, SharedJson value = nullptr);
  /// The location that an absent field would have. The location moves with its parent, and ignores changes to other
  /// fields of the same name.
  std::optional<Pointer> trace_absent(const Pointer& field, std::size_t from);

 private:
  /// A change's index, and the pointer and value that reach that change.
  using CacheKey = std::tuple<std::size_t, Pointer, std::string>;

  static CacheKey cache_key(const Trace& trace, std::size_t change);
  std::optional<Trace> follow(Trace trace, std::size_t first_change) const;

  const History& history_;
  std::size_t stage_;
  std::map<CacheKey, std::optional<Trace>> cache_;
};

}  // namespace pinproof::shape_check
