#pragma once

#include <string>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

/// The client's request id, if the contract reads one from a header. Otherwise a UUID.
std::string request_id_for(const Call& call);
/// Adds the headers that belong on every response, and makes every value safe to send.
void add_common_headers(const Call& call, const Trace& trace, HttpResponse& response);

}  // namespace pinproof::mock
