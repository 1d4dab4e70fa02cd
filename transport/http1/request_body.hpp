#pragma once

#include <optional>

#include "transport/http1/request_head.hpp"
#include "transport/net/buffered_stream.hpp"

namespace pinproof::transport {

/// Reads the body into `head.request`, and decodes chunks and compression.
std::optional<Rejection> read_request_body(BufferedStream& stream, RequestHead& head);

}  // namespace pinproof::transport
