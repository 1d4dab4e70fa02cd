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

/// Normalises a value of `--exclude` to "METHOD /path". A path alone means every method. Throws InputError.
std::string parse_exclusion(std::string_view glob);

/// Whether such a glob matches the path, with or without the base path before it. Case, percent-encoding, a final slash
/// and the names of parameters do not count, since many servers ignore them too. GET covers HEAD and OPTIONS.
bool glob_excludes(std::string_view glob, std::string_view method, std::string_view base_path, std::string_view path);

/// The reason why the endpoint is excluded. Returns nothing if it is not excluded.
std::optional<std::string> exclusion_of(const TargetInfo& info, const Endpoint& endpoint);
/// The same for a request, whose path may come from a link or from a scenario.
std::optional<std::string> exclusion_of(const TargetInfo& info, const HttpRequest& request);

/// Throws InputError for a glob that looks like a typo for an endpoint, because that endpoint would get requests.
void reject_mistyped_exclusions(const TargetInfo& info);
/// Notes that list the excluded endpoints, and each glob that matches no endpoint.
std::vector<std::string> notes_on_exclusions(const TargetInfo& info);

}  // namespace pinproof::harness
