#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "contract/contract.hpp"
#include "formats/http/http.hpp"

namespace pinproof::harness {

class TargetInfo;

/// What a request asks for, read back from the request itself so that links and hand-written paths count too.
/// Promises about every response are judged against it.
struct Intent {
  /// Null if no route has this method and path.
  const Endpoint* endpoint = nullptr;
  /// The version that it is due, and the selector that decides. No version means that it may be refused.
  std::optional<Version> version;
  const Selector* chosen_by = nullptr;
  /// What that selector carried, for messages.
  std::string sent;
};

Intent intent_of(const TargetInfo& info, const HttpRequest& request, std::string_view key);

/// The supported version that this text stands for in the spelling's placeholder.
std::optional<Version> meaning_of(const TargetInfo& info, const Endpoint* endpoint, const VersionFormat& format,
                                  std::string_view text);

/// The path of a request that has been spelled, less the target's origin and base path.
std::string_view path_below_target(const TargetInfo& info, const HttpRequest& request);

/// A path, with the prefix of a path selector taken off if it has one.
struct SplitPath {
  std::optional<std::string> version;
  std::string rest;
};
SplitPath split_path(const TargetInfo& info, std::string_view path);

}  // namespace pinproof::harness
