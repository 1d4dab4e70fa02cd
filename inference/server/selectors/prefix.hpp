#pragma once

#include <optional>
#include <string>
#include <vector>

#include "inference/server/state.hpp"

namespace pinproof::inference {

/// A path that has a version in one of its segments.
struct VersionedPath {
  /// What comes before the version, with the slash.
  std::string before;
  std::string value;
  /// What follows it, with any query.
  std::string rest;
};
/// `known` are values that the user vouches for. Without that, a bare number deep in a path is taken for an id.
std::optional<VersionedPath> split_at_version(std::string_view target, const std::vector<std::string>& known);

/// Looks for a version in the user's routes, in the target's URL, and under the usual prefixes before `routes`.
/// If it finds one, it adopts that selector and takes the prefix off the trails.
bool try_path_prefixes(InferenceState& state, const std::vector<std::string>& endpoints);

}  // namespace pinproof::inference
