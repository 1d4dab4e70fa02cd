#pragma once

#include <optional>

#include "harness/infer/inquiry.hpp"

namespace pinproof::harness::infer {

/// Where a body tells the versions that were found to be served.
struct RangeSpots {
  std::optional<Spot> floor;
  std::optional<Spot> current;
  std::optional<Spot> supported;
};
RangeSpots range_spots_in(const Inquiry& inquiry, const Reply& reply);

/// Every scalar of a body that is no null and lies in the first item of each array, under names that may be quoted.
std::vector<Pointer> scalars_in(const Inquiry& inquiry, const Reply& reply);

}  // namespace pinproof::harness::infer
