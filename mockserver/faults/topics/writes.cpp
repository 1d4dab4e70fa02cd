#include <algorithm>

#include <nlohmann/json.hpp>

#include "contract/shape.hpp"
#include "mockserver/faults/doctors.hpp"
#include "mockserver/faults/features.hpp"
#include "mockserver/faults/rewrite.hpp"
#include "mockserver/faults/topics.hpp"
#include "mockserver/faults/wraps.hpp"
#include "mockserver/pipeline.hpp"
#include "mockserver/steps/route.hpp"
#include "mockserver/values.hpp"

namespace pinproof::mock::faults {
namespace {

constexpr Scope is_create = does<Route::Operation::create>;

template <Direction Body>
bool reshapes_writes(const Contract& contract) {
  return std::ranges::any_of(contract.routes, [&](const Route& route) {
    const bool has_body = Body == Direction::request || success_at(route, contract.versions.supported.floor()).has_body;
    return is_disposable(contract, route) && has_body && !telling_changes(contract, route, Body).empty();
  });
}

bool changes_status(const Contract& contract) {
  return std::ranges::any_of(contract.changes, [&](const Change& change) {
    if (!std::holds_alternative<edit::Status>(change.edit)) return false;
    const Route& route = *contract.route(change.owner);
    return route.method == "GET" || is_disposable(contract, route);
  });
}

bool can_update(const Contract& contract) {
  return std::ranges::count(contract.routes, Route::Operation::update, &Route::operation) > 0;
}

/// What an old client sends under an old name is accepted, and something else is stored.
Answer garbling_old_fields(const Call& call, const Handler& next) {
  const Trace trace = examine(call);
  HttpRequest request = *call.request;
  auto body = parse_json(request.body);
  if (!body) return next(call);
  for (const Change* change : call.api->reshaper.changes_after(trace.route->resource, trace.resolution.version)) {
    const auto* move = std::get_if<edit::Move>(&change->edit);
    if (move == nullptr || !change->in_request) continue;
    for_each_at(*body, move->from, [](Json& value) { value = Json(value.type()); });
  }
  request.body = dump_json(*body);
  return answer_instead(call, next, request);
}

}  // namespace

std::vector<Fault> writes() {
  return {
      {"request-not-upgraded", "An old request is read as if it had the newest shape.",
       reshapes_writes<Direction::request>, secretly_believing(never_upgrade)},
      {"update-not-upgraded", "An old update is read as if it had the newest shape.",
       with<reshapes_writes<Direction::request>, can_update>,
       only(does<Route::Operation::update>, secretly_believing(never_upgrade))},
      {"old-request-loses-value", "A value sent under a field's old name is stored as empty.",
       reshapes_writes<Direction::request>, only(is_create, answering(garbling_old_fields))},
      {"old-request-refused", "A create at the oldest version gives 400.", with<has_writes, has_several_versions>,
       refusing(when<is_create, is_at_floor>, ErrorKind::invalid_request)},
      {"created-not-reshaped", "The answer to a create has the newest shape.", reshapes_writes<Direction::response>,
       only(is_create, secretly_believing(never_downgrade))},
      {"updated-not-reshaped", "The answer to an update has the newest shape.",
       with<reshapes_writes<Direction::response>, can_update>,
       only(does<Route::Operation::update>, secretly_believing(never_downgrade))},
      {"new-status-leaks", "Old versions have a route's later status.", changes_status,
       secretly_believing(never_undo<edit::Status>)},
  };
}

}  // namespace pinproof::mock::faults
