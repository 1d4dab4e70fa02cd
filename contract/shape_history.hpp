#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "contract/contract.hpp"

namespace pinproof::shaping {

/// Whether `pointer` is at or below `prefix`, whose `*` stands for any token.
bool lies_within(const Pointer& pointer, const Pointer& prefix);
Pointer head_of(const Pointer& pointer, std::size_t size);
Pointer tail_of(const Pointer& pointer, std::size_t skipped);
/// What the two have in common at their start, short of the last token of either.
Pointer shared_parent(const Pointer& a, const Pointer& b);

/// Where a field has got to, and what befell it on the way.
struct Trace {
  Pointer at;
  bool retyped = false;
  /// It is a parent that a move may have made or left empty, so it may not exist.
  bool doubtful = false;
  /// In the order in which they were passed.
  std::vector<const edit::MapValues*> mappings;
};

/// The changes to the fields of one resource or route, in one direction. At stage N, the first N have been made.
class History {
 public:
  History(const Contract& contract, std::string_view owner, Direction direction);

  const std::vector<const Change*>& changes() const { return changes_; }
  std::size_t newest() const { return changes_.size(); }
  std::size_t stage_of(const Version& version) const;

  /// Follows a field from one stage to another. Nothing if it does not exist there.
  std::optional<Trace> trace(const Pointer& field, std::size_t from, std::size_t to) const;
  /// Where a field that does not exist would lie: it goes with its parent, whatever else has its name.
  std::optional<Pointer> trace_vacancy(const Pointer& field, std::size_t from, std::size_t to) const;

 private:
  std::vector<const Change*> changes_;
};

}  // namespace pinproof::shaping
