#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "transport/request_head.hpp"

namespace pinproof::transport {

/// Undoes "gzip", "deflate" or "br" in place. The compressed stream must be complete, and nothing may follow it.
///
/// cpp-httplib's decoders will not do: they do not report whether the stream has ended.
std::optional<Rejection> decompress(std::string_view coding, std::string& body);

}  // namespace pinproof::transport
