#pragma once

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock::faults {

/// Selects the requests that a fault affects.
using Scope = bool (*)(const Call& call, const Trace& trace);

template <Scope... Scopes>
bool when(const Call& call, const Trace& trace) {
  return (Scopes(call, trace) && ...);
}

template <ErrorKind... Kinds>
bool fails_as(const Call& /*call*/, const Trace& trace) {
  return trace.problem && ((trace.problem->kind == Kinds) || ...);
}

template <Endpoint::Operation Operation>
bool does(const Call& /*call*/, const Trace& trace) {
  return trace.endpoint != nullptr && trace.endpoint->operation == Operation;
}

template <Selector::Kind Kind>
bool chosen_by(const Call& /*call*/, const Trace& trace) {
  return trace.resolution.chosen_by != nullptr && trace.resolution.chosen_by->kind == Kind;
}

bool always(const Call& call, const Trace& trace);
bool is_served(const Call& call, const Trace& trace);
bool is_error(const Call& call, const Trace& trace);
bool is_refused(const Call& call, const Trace& trace);
bool lacks_key(const Call& call, const Trace& trace);
bool is_write(const Call& call, const Trace& trace);
bool is_head(const Call& call, const Trace& trace);
bool is_later_page(const Call& call, const Trace& trace);
bool names_version(const Call& call, const Trace& trace);
bool names_no_version(const Call& call, const Trace& trace);
bool uses_legacy_selector(const Call& call, const Trace& trace);
/// The contract's last API key and its `last_endpoint`, which a shallow test is least likely to try.
bool uses_last_key(const Call& call, const Trace& trace);
bool is_on_last_endpoint(const Call& call, const Trace& trace);
/// The oldest version that is not past a sunset.
bool is_at_floor(const Call& call, const Trace& trace);
bool is_at_current(const Call& call, const Trace& trace);
bool is_below_current(const Call& call, const Trace& trace);

}  // namespace pinproof::mock::faults
