#include "mockserver/faults/scopes.hpp"

#include <algorithm>

#include "mockserver/faults/features.hpp"
#include "mockserver/pipeline/routing.hpp"

namespace pinproof::mock::faults {

bool always(const Call& /*call*/, const Trace& /*trace*/) { return true; }

bool is_served(const Call& /*call*/, const Trace& trace) { return !trace.problem && trace.endpoint != nullptr; }

bool is_error(const Call& /*call*/, const Trace& trace) { return trace.problem.has_value(); }

bool is_refused(const Call& /*call*/, const Trace& trace) {
  return trace.problem && is_version_error(trace.problem->kind);
}

bool lacks_key(const Call& call, const Trace& trace) {
  return fails_as<ErrorKind::unauthenticated, ErrorKind::invalid_key>(call, trace);
}

bool is_write(const Call& call, const Trace& /*trace*/) { return !is_safe_method(call.request->method); }

bool is_head(const Call& call, const Trace& /*trace*/) { return call.request->method == "HEAD"; }

bool is_later_page(const Call& /*call*/, const Trace& trace) {
  if (trace.endpoint == nullptr || !trace.endpoint->paging) return false;
  const Paging& paging = *trace.endpoint->paging;
  const auto mark = std::ranges::find(trace.routing.query, paging.parameter, &Field::name);
  return mark != trace.routing.query.end() && mark->value != (paging.style == Paging::Style::page ? "1" : "0");
}

bool names_version(const Call& /*call*/, const Trace& trace) { return trace.resolution.sent_by != nullptr; }

bool names_no_version(const Call& call, const Trace& trace) { return !names_version(call, trace); }

bool uses_legacy_selector(const Call& call, const Trace& trace) {
  return names_version(call, trace) && trace.resolution.sent_by->legacy;
}

bool uses_last_key(const Call& call, const Trace& trace) {
  return trace.caller.key && trace.caller.key->name == call.contract().keys.back().name;
}

bool is_on_last_endpoint(const Call& call, const Trace& trace) {
  const Endpoint* endpoint = likely_endpoint(trace.routing, call.request->method);
  const Endpoint* last = last_endpoint(call.contract());
  return endpoint != nullptr && last != nullptr && endpoint->name == last->name;
}

bool is_at_floor(const Call& call, const Trace& trace) {
  const auto is_over = [&](const Version& version) {
    const Deprecation* deprecation = call.contract().deprecation_of(nullptr, version);
    return deprecation != nullptr && deprecation->is_over(call.now);
  };
  const auto before = supported_for(call.contract(), trace.routing).before(trace.resolution.version, call.today());
  return !trace.resolution.refusal && !is_over(trace.resolution.version) && (!before || is_over(*before));
}

bool is_at_current(const Call& call, const Trace& trace) {
  return !trace.resolution.refusal && !is_below_current(call, trace);
}

bool is_below_current(const Call& call, const Trace& trace) {
  const auto current = supported_for(call.contract(), trace.routing).current(call.today());
  return !trace.resolution.refusal && trace.resolution.version < current;
}

}  // namespace pinproof::mock::faults
