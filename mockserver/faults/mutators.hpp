#pragma once

#include <variant>
#include <vector>

#include "mockserver/faults/features.hpp"

/// Alterations of a contract, for `believing`. Those that only one topic makes are in its file.
namespace pinproof::mock::faults {

template <bool Change::* Body>
void never_reshape(Contract& contract) {
  for (auto& change : contract.changes) change.*Body = change.*Body && !edits_field(change);
}
constexpr auto never_upgrade = never_reshape<&Change::in_request>;
constexpr auto never_downgrade = never_reshape<&Change::in_response>;

template <typename Kind>
void never_undo(Contract& contract) {
  std::erase_if(contract.changes, [](const Change& change) { return std::holds_alternative<Kind>(change.edit); });
}

/// What meant the floor comes to mean the newest version, and anything else the floor.
inline void turn_around(VersionRef& reference, const VersionSet& supported) {
  const bool means_floor = reference.in(supported, end_of_time) == supported.floor();
  reference.kind = means_floor ? VersionRef::Kind::current : VersionRef::Kind::floor;
}

}  // namespace pinproof::mock::faults
