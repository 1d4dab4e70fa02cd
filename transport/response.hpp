#pragma once

#include "formats/http/http.hpp"
#include "transport/channel.hpp"
#include "transport/request_head.hpp"

namespace pinproof::transport {

/// Writes the response's headers in their order, and adds only those that frame it.
void write_response(Channel& channel, const HttpResponse& response, const RequestHead& answered);

}  // namespace pinproof::transport
