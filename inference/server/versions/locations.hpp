#pragma once

#include <optional>

#include "inference/server/state.hpp"

namespace pinproof::inference {

/// Where a body tells the versions that were found to be served.
struct RangeLocations {
  std::optional<FieldLocation> floor;
  std::optional<FieldLocation> current;
  std::optional<FieldLocation> supported;
};
RangeLocations range_locations_in(const InferenceState& state, const Reply& reply);

/// Every scalar of a body that is no null and lies in the first item of each array, under names that may be quoted.
std::vector<Pointer> scalars_in(const InferenceState& state, const Reply& reply);

}  // namespace pinproof::inference
