#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

/// Appends to a single Link line, because many clients read only the first or the last of several lines.
void add_link(Headers& headers, std::string_view target, std::string_view relation);
/// A link to `path` with the request's query, which may select the version, but without the credential.
/// Each field in `changed` replaces the query parameter of the same name.
std::string link_to(const Call& call, const Routing& routing, std::string_view path,
                    const std::vector<Field>& changed = {});

}  // namespace pinproof::mock
