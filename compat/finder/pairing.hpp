#pragma once

#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/openapi/openapi.hpp"

namespace pinproof::compat {

/// The first segment of a path that is a version: "v2", "v1.0", "v1beta1". Empty if there is none.
std::string version_in_path(std::string_view path);
/// The same for all spellings of a path: its parameters have no names, and its spaces and accents are escaped.
std::string canonical_path(std::string_view path);
/// "/v1/things" gives "/v*/things".
std::string without_version(std::string_view path);
/// The names between braces, in order.
std::vector<std::string> parameters_in_path(std::string_view path);

/// The versions that a description's URLs have. An empty one stands for URLs without.
std::set<std::string> url_versions(const openapi::Document& description);

struct Pairing {
  std::vector<std::pair<const openapi::Operation*, const openapi::Operation*>> pairs;
  std::vector<const openapi::Operation*> removed;
  std::vector<const openapi::Operation*> added;
};

/// Pairs operations that answer the same requests, then those whose base path or version has moved.
Pairing pair_operations(const openapi::Document& before, const openapi::Document& after);
/// For webhooks and callbacks, which go by their names.
Pairing pair_hooks(const std::vector<openapi::Operation>& before, const std::vector<openapi::Operation>& after);

}  // namespace pinproof::compat
