#include "mockserver/pipeline/pipeline.hpp"

#include <nlohmann/json.hpp>

#include "mockserver/pipeline/act.hpp"
#include "mockserver/pipeline/authenticate.hpp"
#include "mockserver/pipeline/cors.hpp"
#include "mockserver/pipeline/downgrade.hpp"
#include "mockserver/pipeline/error_response.hpp"
#include "mockserver/pipeline/lifecycle.hpp"
#include "mockserver/pipeline/resolve.hpp"
#include "mockserver/pipeline/routing.hpp"
#include "mockserver/pipeline/stamp.hpp"
#include "mockserver/pipeline/upgrade.hpp"

namespace pinproof::mock {
namespace {

std::optional<Problem> first_obstacle(const Call& call, const Trace& trace, const Endpoint* likely) {
  if (auto problem = demand_key(call.contract(), trace.caller, likely)) return problem;
  if (trace.resolution.refusal) return trace.resolution.refusal;
  if (auto problem = demand_alive(call, trace)) return problem;
  if (trace.endpoint == nullptr) return no_such_endpoint(call, trace);
  return std::nullopt;
}

Answer stamped(const Call& call, Trace trace, HttpResponse response) {
  stamp(call, trace, response);
  return {std::move(response), std::move(trace)};
}

}  // namespace

Trace examine(const Call& call) {
  Trace trace;
  trace.request_id = request_id_for(call);
  trace.routing = endpoint_target(call);
  trace.caller = identify(call, trace.routing);
  const Endpoint* likely = likely_endpoint(trace.routing, call.request->method);
  trace.resolution = resolve(call, trace.routing, trace.caller, likely);
  if (!trace.resolution.refusal) {
    trace.endpoint = endpoint_at(call, trace.routing, trace.resolution.version);
    if (trace.endpoint != nullptr) trace.parameters = *trace.endpoint->path.match(trace.routing.path);
    trace.deprecation = announced_deprecation(call, trace.endpoint, trace.resolution.version);
  }
  trace.problem = first_obstacle(call, trace, trace.endpoint != nullptr ? trace.endpoint : likely);
  return trace;
}

Answer refuse(const Call& call, Trace trace, Problem problem) {
  auto response = error_response(call, trace, problem);
  trace.problem = std::move(problem);
  return stamped(call, std::move(trace), std::move(response));
}

Answer serve(const Call& call) {
  Trace trace = examine(call);
  if (is_preflight(*call.request)) {
    trace.problem.reset();
    return stamped(call, std::move(trace), preflight_response(*call.request));
  }
  if (auto problem = trace.problem) return refuse(call, std::move(trace), std::move(*problem));

  Upgraded upgraded = upgrade_request(call, trace);
  trace.body_of = std::move(upgraded.body_of);
  if (upgraded.problem) return refuse(call, std::move(trace), std::move(*upgraded.problem));

  Json body;
  Acted acted = act(call, trace, upgraded.body.get(), body);
  if (acted.problem) return refuse(call, std::move(trace), std::move(*acted.problem));
  trace.next_page = std::move(acted.next_page);

  auto response = downgrade_response(call, trace, std::move(acted.headers), std::move(body));
  return stamped(call, std::move(trace), std::move(response));
}

}  // namespace pinproof::mock
