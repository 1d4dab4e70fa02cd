#pragma once

#include "formats/http.hpp"
#include "mockserver/transport/channel.hpp"
#include "mockserver/transport/request_head.hpp"

namespace pinproof::mock {

/// Writes the response's headers in their order, and adds only those that frame it.
void write_response(Channel& channel, const HttpResponse& response, const RequestHead& answered);

}  // namespace pinproof::mock
