#pragma once

#include <optional>
#include <string>
#include <vector>

#include "inference/server/state.hpp"

namespace pinproof::inference {

/// A path that has a version in one of its segments.
struct VersionedPath {
  /// The text before the version, including the slash.
  std::string before;
  std::string value;
  /// The text after the version, including the query.
  std::string rest;
};
/// A plain number deep in a path counts as an id, unless it is one of the `known` versions.
std::optional<VersionedPath> split_at_version(std::string_view target, const std::vector<std::string>& known);

/// Looks for a version in the user's paths, in the target's URL, and in common prefixes in front of `paths`. On
/// success, sets the selector and removes the prefix from the endpoints.
bool try_path_prefixes(InferenceState& state, const std::vector<std::string>& paths);

}  // namespace pinproof::inference
