#pragma once

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

/// The answer that keeps every promise of the contract. Each step is a file in steps/.
Answer serve(const Call& call);

/// The steps that alter nothing: which key, version and route a request comes to, and what stops it before it acts.
Trace examine(const Call& call);
/// The provider's error for a request that has been examined, with all that the contract puts on every response.
Answer refuse(const Call& call, Trace trace, Problem problem);

}  // namespace pinproof::mock
