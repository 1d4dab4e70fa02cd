#include <algorithm>

#include "mockserver/faults/features.hpp"
#include "mockserver/faults/topics.hpp"
#include "mockserver/faults/wraps.hpp"

namespace pinproof::mock::faults {
namespace {

template <std::optional<Version> Route::* Event>
bool has_route_event(const Contract& contract) {
  return std::ranges::any_of(contract.routes, [&](const Route& route) {
    return is_plain_get(route) && (route.*Event).has_value() && route.*Event > contract.versions.supported.floor();
  });
}

template <std::optional<Version> Route::* Event>
void forget_route_event(Contract& contract) {
  for (auto& route : contract.routes) (route.*Event).reset();
}

template <std::optional<Version> Route::* Event>
void bring_route_event_forward(Contract& contract) {
  for (auto& route : contract.routes) {
    if (!(route.*Event)) continue;
    if (auto before = contract.versions.supported.before(*(route.*Event), end_of_time)) {
      route.*Event = std::move(before);
    }
  }
}

bool is_just_added(const Call& /*call*/, const Trace& trace) {
  return trace.route != nullptr && trace.route->added == trace.resolution.version;
}

bool is_exempt_route(const Route& route) { return !route.versioned && route.operation != Route::Operation::discovery; }
bool has_exempt_route(const Contract& contract) { return std::ranges::any_of(contract.routes, is_exempt_route); }
bool is_exempt(const Call& /*call*/, const Trace& trace) {
  return trace.route != nullptr && is_exempt_route(*trace.route);
}

bool has_optional_list(const Contract& contract) {
  return std::ranges::any_of(contract.routes,
                             [](const Route& route) { return route.optional && route.method == "GET"; });
}
bool is_optional(const Call& /*call*/, const Trace& trace) { return trace.route != nullptr && trace.route->optional; }

bool has_version_between(const Contract& contract) {
  return takes_whole_version(contract) && contract.versions.supported.listed.size() > 2;
}

bool is_just_below_current(const Call& call, const Trace& trace) {
  const VersionSet& supported = supported_for(call.contract(), trace.routing);
  return is_served(call, trace) &&
         trace.resolution.version == supported.before(supported.current(call.today()), call.today());
}

bool lacks_accept(const Call& call, const Trace& /*trace*/) { return !call.request->headers.has("Accept"); }

bool can_do_without_accept(const Contract& contract) {
  return selects_by<Selector::Kind::media_type>(contract) ? implies_version(contract) : takes_version(contract);
}

}  // namespace

std::vector<Fault> routes() {
  return {
      {"route-loses-floor", "One route answers 404 at the oldest version.", with<has_last_route, has_several_versions>,
       refusing(when<is_on_last_route, is_at_floor>, ErrorKind::not_found)},
      {"route-loses-current", "One route answers 404 at the newest version.",
       with<has_last_route, has_several_versions>,
       refusing(when<is_on_last_route, is_at_current>, ErrorKind::not_found)},
      {"route-loses-middle", "One route answers 404 at the version before the newest.",
       with<has_last_route, has_version_between>,
       refusing(when<is_on_last_route, is_just_below_current>, ErrorKind::not_found)},
      {"route-crashes-at-floor", "One route answers 500 at the oldest version.",
       with<has_last_route, has_several_versions>, refusing(when<is_on_last_route, is_at_floor>, ErrorKind::internal)},
      {"new-route-hidden", "Old versions lack a route that should reach all.",
       with<promises<&Promises::additions_reach_all>, has_optional_list, has_several_versions>,
       refusing(when<is_optional, is_below_current>, ErrorKind::not_found)},
      {"route-added-early", "A route appears one version early.", has_route_event<&Route::added>,
       believing(bring_route_event_forward<&Route::added>)},
      {"route-added-late", "A route appears one version late.", has_route_event<&Route::added>,
       refusing(is_just_added, ErrorKind::not_found)},
      {"route-dropped-early", "A route goes one version early.", has_route_event<&Route::dropped>,
       believing(bring_route_event_forward<&Route::dropped>)},
      {"dropped-route-stays", "A route is served by versions that dropped it.", has_route_event<&Route::dropped>,
       believing(forget_route_event<&Route::dropped>)},
      {"exempt-route-needs-version", "An exempt route answers 404 without a version.", has_exempt_route,
       refusing(when<is_exempt, names_no_version>, ErrorKind::not_found)},
      {"exempt-route-minds-version", "An exempt route answers 404 when given a version.",
       with<has_exempt_route, takes_version_field>, refusing(when<is_exempt, names_version>, ErrorKind::not_found)},
      {"no-accept-not-found", "A request with no Accept header gives 404.", can_do_without_accept,
       refusing(lacks_accept, ErrorKind::not_found)},
  };
}

}  // namespace pinproof::mock::faults
