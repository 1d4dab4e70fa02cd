#pragma once

#include <optional>

#include "transport/channel.hpp"
#include "transport/request_head.hpp"

namespace pinproof::transport {

/// Reads the body that the head announces into its request, with chunks joined and compression undone.
std::optional<Rejection> read_request_body(Channel& channel, RequestHead& head);

}  // namespace pinproof::transport
