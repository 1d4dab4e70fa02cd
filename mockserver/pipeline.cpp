#include "mockserver/pipeline.hpp"

#include <nlohmann/json.hpp>

#include "mockserver/steps/act.hpp"
#include "mockserver/steps/authenticate.hpp"
#include "mockserver/steps/cors.hpp"
#include "mockserver/steps/downgrade.hpp"
#include "mockserver/steps/error_response.hpp"
#include "mockserver/steps/lifecycle.hpp"
#include "mockserver/steps/resolve.hpp"
#include "mockserver/steps/route.hpp"
#include "mockserver/steps/stamp.hpp"
#include "mockserver/steps/upgrade.hpp"

namespace pinproof::mock {
namespace {

std::optional<Problem> first_obstacle(const Call& call, const Trace& trace, const Route* likely) {
  if (auto problem = demand_key(call.contract(), trace.caller, likely)) return problem;
  if (trace.resolution.refusal) return trace.resolution.refusal;
  if (auto problem = demand_alive(call, trace)) return problem;
  if (trace.route == nullptr) return no_such_route(call, trace);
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
  trace.routing = route_target(call);
  trace.caller = identify(call, trace.routing);
  const Route* likely = likely_route(trace.routing, call.request->method);
  trace.resolution = resolve(call, trace.routing, trace.caller, likely);
  if (!trace.resolution.refusal) {
    trace.route = route_at(call, trace.routing, trace.resolution.version);
    if (trace.route != nullptr) trace.parameters = *trace.route->path.match(trace.routing.path);
    trace.deprecation = announced_deprecation(call, trace.route, trace.resolution.version);
  }
  trace.problem = first_obstacle(call, trace, trace.route != nullptr ? trace.route : likely);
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
