#pragma once

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

/// Handles a request exactly as the contract promises. The steps are in request/, execute/ and response/.
Answer serve(const Call& call);

/// Runs the read-only steps: finds the API key, the version and the endpoint, and any problem that stops the request.
Trace examine(const Call& call);
/// Builds the provider's error response, with the common headers, for a request that has been inspected.
Answer refuse(const Call& call, Trace trace, Problem problem);

}  // namespace pinproof::mock
