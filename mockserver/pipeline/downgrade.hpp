#pragma once

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

/// The success that the request's version gets, from a body in the newest shape.
HttpResponse downgrade_response(const Call& call, const Trace& trace, Headers headers, Json body);

}  // namespace pinproof::mock
