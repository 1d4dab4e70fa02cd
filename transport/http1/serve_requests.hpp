#pragma once

#include <functional>

#include "transport/handler.hpp"
#include "transport/net/stream.hpp"

namespace pinproof::transport {

/// Answers the requests of one connection in order, until the client or the server closes it.
/// `on_request` is called just before the handler gets a request.
void serve_requests(Stream& connection, Handler& handler, ConnectionInfo link, const std::function<void()>& on_request);

}  // namespace pinproof::transport
