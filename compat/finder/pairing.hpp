#pragma once

#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/http/path_template.hpp"
#include "formats/openapi/openapi.hpp"

namespace pinproof::compat {

/// The first segment of a path that is a version: "v2", "v1.0", "v1beta1", or else "1.46". Empty if there is none.
std::string version_in_path(std::string_view path);
/// Whether two versions from URLs have the same major, and `after` is later: v1.9 and v1.10, or v1 and v1.1.
bool is_later_minor(std::string_view before, std::string_view after);
/// "/v1/things" gives "/v*/things".
std::string without_version(std::string_view path);

/// The versions in the document's URLs. An empty string stands for URLs without a version.
std::set<std::string> url_versions(const openapi::Document& document);

struct Pairing {
  std::vector<std::pair<const openapi::Operation*, const openapi::Operation*>> pairs;
  std::vector<const openapi::Operation*> removed;
  std::vector<const openapi::Operation*> added;
};

/// Pairs operations that match the same requests, and then operations whose base path or version has changed.
Pairing pair_operations(const openapi::Document& before, const openapi::Document& after);
/// Pairs webhooks or callbacks by name.
Pairing pair_webhooks(const std::vector<openapi::Operation>& before, const std::vector<openapi::Operation>& after);

}  // namespace pinproof::compat
