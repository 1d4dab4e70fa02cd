#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "formats/openapi/openapi.hpp"

/// What OpenAPI documents show of the way in which a request selects a version.
namespace pinproof::inference {

/// A document, and its version if the command line names one.
struct NamedDocument {
  openapi::Document document;
  std::optional<std::string> named_version;

  const std::string& version() const { return named_version ? *named_version : document.version; }
};

struct PathVersions {
  /// The text before the version: "/api/v".
  std::string before;
  std::set<std::string> versions;
  /// False if more operations have no version in their path than have this prefix.
  bool is_usual = false;
};

/// The prefix that most operations have, and the versions after it. Nothing if no path has a version.
std::optional<PathVersions> versions_in_paths(const openapi::Document& document);

struct VersionParameter {
  /// From the last document.
  const openapi::Parameter* parameter;
  /// The value that each document gives the parameter. Empty unless every document has a different value.
  std::vector<std::string> values;
  /// Only the values suggest that this parameter is the selector, and they are not the documents' versions.
  bool is_guess = false;
};

/// A header or query parameter that most operations take, and whose name or values show that it is the selector.
std::optional<VersionParameter> version_parameter(const std::vector<NamedDocument>& documents);

}  // namespace pinproof::inference
