#pragma once

#include <optional>

#include "inference/server/state.hpp"

namespace pinproof::inference {

/// Where a response body lists the oldest, the newest and the supported versions.
struct RangeLocations {
  std::optional<FieldLocation> floor;
  std::optional<FieldLocation> current;
  std::optional<FieldLocation> supported;
};
RangeLocations range_locations_in(const InferenceState& state, const Reply& reply);

/// The pointers of all non-null scalars in the body that are safe to write. Only the first item of an array is read.
std::vector<Pointer> scalars_in(const InferenceState& state, const Reply& reply);

}  // namespace pinproof::inference
