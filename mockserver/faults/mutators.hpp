#pragma once

#include <variant>

#include "mockserver/faults/features.hpp"

/// Contract mutators, for `with_mutated_contract`. A mutator that only one topic uses is in that topic's file.
namespace pinproof::mock::faults {

template <bool Change::* Body>
void never_reshape(Contract& contract) {
  for (auto& change : contract.changes) change.*Body = change.*Body && !change.edits_body();
}
constexpr auto never_upgrade = never_reshape<&Change::in_request>;
constexpr auto never_downgrade = never_reshape<&Change::in_response>;

template <typename Kind>
void never_undo(Contract& contract) {
  contract.changes.update([](auto& changes) {
    std::erase_if(changes, [](const Change& change) { return std::holds_alternative<Kind>(change.edit); });
  });
}

/// A reference to the floor becomes the current version. Any other reference becomes the floor.
inline void swap_floor_and_current(VersionRef& reference, const VersionSet& supported) {
  const bool means_floor = reference.in(supported, end_of_time) == supported.floor();
  reference.kind = means_floor ? VersionRef::Kind::current : VersionRef::Kind::floor;
}

}  // namespace pinproof::mock::faults
