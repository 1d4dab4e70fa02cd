#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

/// Adds to the one Link line, since many clients read only the first or the last of several.
void add_link(Headers& headers, std::string_view target, std::string_view relation);
/// A reference to `path` with the request's query, which may select its version, but never with its credential.
/// Each of `changed` takes the place of the parameter of its name.
std::string link_to(const Call& call, const Routing& routing, std::string_view path,
                    const std::vector<Field>& changed = {});

}  // namespace pinproof::mock
