#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

/// The placeholders that work in every header and body: `{request_id}`, `{now}`, `{version}` and the path parameters.
std::optional<std::string> common_value(const Call& call, const Trace& trace, std::string_view name);

}  // namespace pinproof::mock
