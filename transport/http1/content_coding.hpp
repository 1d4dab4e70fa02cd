#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "transport/http1/request_head.hpp"

namespace pinproof::transport {

/// Decodes "gzip", "deflate" or "br" in place. The compressed stream must be complete, and nothing may follow it.
///
/// cpp-httplib's decoders are not used, because they do not report whether the stream has ended.
std::optional<Rejection> decompress(std::string_view coding, std::string& body);

}  // namespace pinproof::transport
