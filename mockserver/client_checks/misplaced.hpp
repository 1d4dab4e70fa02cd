#pragma once

#include <optional>
#include <string>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

/// Where the request has a version that no selector reads, for example "the query parameter version".
std::optional<std::string> misplaced_version(const Call& call, const Trace& trace);

}  // namespace pinproof::mock
