#pragma once

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

/// Handles a request exactly as the contract promises. The steps are in request/, execute/ and response/.
Outcome serve(const Call& call);

/// Runs the read-only steps: finds the API key, the version and the endpoint, and any problem that stops the request.
Trace inspect(const Call& call);
/// Builds the provider's error response, with the common headers, for a request that has been inspected.
Outcome reject(const Call& call, Trace trace, Problem problem);

}  // namespace pinproof::mock
