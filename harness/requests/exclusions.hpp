#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "contract/endpoint.hpp"
#include "formats/http/http.hpp"

// The endpoints that get no request: those that `--exclude` matches, and those that the contract sets to null.

namespace pinproof::harness {

class TargetInfo;

/// A value of `--exclude` as "METHOD /path". A path alone stands for every method. Throws InputError.
std::string parse_exclusion(std::string_view glob);

/// Whether such a glob matches the path, with or without the base path before it. Case, percent-encoding, a final slash
/// and the names of parameters do not count, since many servers ignore them too. GET covers HEAD and OPTIONS.
bool glob_excludes(std::string_view glob, std::string_view method, std::string_view base_path, std::string_view path);

/// Why no request may go there. Nothing if one may.
std::optional<std::string> exclusion_of(const TargetInfo& info, const Endpoint& endpoint);
/// For a whole request, which may come from a link or a scenario's own path.
std::optional<std::string> exclusion_of(const TargetInfo& info, const HttpRequest& request);

/// Throws InputError for a glob that matches no endpoint but is close to one, since that endpoint would get requests.
void refuse_mistyped_exclusions(const TargetInfo& info);
/// Names the excluded endpoints, and each glob that matches none.
std::vector<std::string> notes_on_exclusions(const TargetInfo& info);

}  // namespace pinproof::harness
