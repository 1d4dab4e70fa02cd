#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/infer/inquiry.hpp"

namespace pinproof::harness::infer {

/// A selector that the API may have.
struct Lead {
  Selector selector;
  /// What points to it: "Vary names it".
  std::string reason;
};

/// Those that the target's answers to requests with no version point to.
std::vector<Lead> leads_in_replies(const Inquiry& inquiry);
/// Those of the built-in suites, and the names that many APIs use.
std::vector<Lead> well_known_leads(const Inquiry& inquiry);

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

/// "the header Api-Version".
std::string describe(const Selector& selector);

}  // namespace pinproof::harness::infer
