#pragma once

#include <optional>

#include "mockserver/transport/channel.hpp"
#include "mockserver/transport/request_head.hpp"

namespace pinproof::mock {

/// Reads the body that the head announces into its request, with chunks joined and compression undone.
std::optional<Rejection> read_request_body(Channel& channel, RequestHead& head);

}  // namespace pinproof::mock
