#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "contract/contract.hpp"

namespace pinproof::shaping {

/// Whether `pointer` is at or below `prefix`, whose `*` stands for any token.
bool lies_within(const Pointer& pointer, const Pointer& prefix);
Pointer head_of(const Pointer& pointer, std::size_t size);
Pointer tail_of(const Pointer& pointer, std::size_t skipped);
/// What the two have in common at their start, short of the last token of either.
Pointer shared_parent(const Pointer& a, const Pointer& b);

/// The last tokens of the fields that an edit makes, moves or alters. It leaves alone any field whose pointer has none
/// of them, unless one is `*`.
std::vector<std::string> names_edited_by(const Edit& edit);

/// Where a field has got to, and what befell it on the way.
struct Trace {
  Pointer at;
  bool retyped = false;
  /// It is a parent that a move may have made or left empty, so it may not exist.
  bool doubtful = false;
  bool mapped = false;
  /// What a value of the field has become, if one was taken along.
  SharedJson value;
};

/// The changes to the fields of one resource or route, in one direction. At stage N, the first N have been made.
class History {
 public:
  /// `changes` are all of the owner's, oldest first.
  History(std::span<const Change* const> changes, Direction direction);

  const std::vector<const Change*>& changes() const { return changes_; }
  std::size_t newest() const { return changes_.size(); }
  std::size_t stage_of(const Version& version) const;

  /// Follows a field of the newest shape back to a version. Nothing if it does not exist there.
  std::optional<Trace> trace_back(const Pointer& field, const Version& version) const;
  /// The index of the first change on the way from one stage to another that may concern the field.
  std::optional<std::size_t> next_change(const Pointer& field, std::size_t from, std::size_t to) const;

 private:
  std::vector<const Change*> changes_;
  std::map<std::string, std::vector<std::size_t>> indices_by_name_;
};

/// Follows fields from any stage to one. It remembers where each way led, so that a field that every version renames is
/// not followed through all of them once for each.
class Tracer {
 public:
  Tracer(const History& history, std::size_t stage) : history_(history), stage_(stage) {}

  /// Nothing if the field does not exist at the stage.
  std::optional<Trace> trace(const Pointer& field, std::size_t from, SharedJson value = nullptr);
  /// Where a field that does not exist would lie: it goes with its parent, whatever else has its name.
  std::optional<Pointer> trace_vacancy(const Pointer& field, std::size_t from);

 private:
  /// A change's index, and the field and value that come to it.
  using Way = std::tuple<std::size_t, Pointer, std::string>;

  static Way way_of(const Trace& trace, std::size_t change);
  std::optional<Trace> follow(Trace trace, std::size_t first_change) const;

  const History& history_;
  std::size_t stage_;
  std::map<Way, std::optional<Trace>> known_;
};

}  // namespace pinproof::shaping
