#include <algorithm>

#include <nlohmann/json.hpp>

#include "contract/shapes/shapes.hpp"
#include "mockserver/faults/features.hpp"
#include "mockserver/faults/mutators.hpp"
#include "mockserver/faults/rewrite.hpp"
#include "mockserver/faults/topics.hpp"
#include "mockserver/faults/wraps.hpp"
#include "mockserver/pipeline/pipeline.hpp"
#include "mockserver/pipeline/routing.hpp"
#include "mockserver/reshaping/values.hpp"

namespace pinproof::mock::faults {
namespace {

constexpr Scope is_create = does<Endpoint::Operation::create>;

template <Direction Body>
bool reshapes_writes(const Contract& contract) {
  return std::ranges::any_of(contract.endpoints, [&](const Endpoint& endpoint) {
    const bool has_body = Body == Direction::request || endpoint.at(contract.versions.supported.floor()).has_body;
    return is_disposable(contract, endpoint) && has_body && !telling_changes(contract, endpoint, Body).empty();
  });
}

bool changes_status(const Contract& contract) {
  return std::ranges::any_of(contract.changes, [&](const Change& change) {
    if (!std::holds_alternative<edit::Status>(change.edit)) return false;
    const Endpoint& endpoint = *contract.endpoint(change.owner);
    return endpoint.is_read() || is_disposable(contract, endpoint);
  });
}

bool can_update(const Contract& contract) {
  return std::ranges::count(contract.endpoints, Endpoint::Operation::update, &Endpoint::operation) > 0;
}

/// Accepts a field under its old name, but stores an empty value.
Answer garbling_old_fields(const Call& call, const Handler& next) {
  const Trace trace = examine(call);
  HttpRequest request = *call.request;
  auto body = parse_json(request.body);
  if (!body) return next(call);
  for (const Change* change : call.api->reshaper.changes_after(trace.endpoint->resource, trace.resolution.version)) {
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
       only(does<Endpoint::Operation::update>, secretly_believing(never_upgrade))},
      {"old-request-loses-value", "A value sent under a field's old name is stored as empty.",
       reshapes_writes<Direction::request>, only(is_create, answering(garbling_old_fields))},
      {"old-request-refused", "A create at the oldest version gives 400.", with<has_writes, has_several_versions>,
       refusing(when<is_create, is_at_floor>, ErrorKind::invalid_request)},
      {"created-not-reshaped", "The response to a create has the newest shape.", reshapes_writes<Direction::response>,
       only(is_create, secretly_believing(never_downgrade))},
      {"updated-not-reshaped", "The response to an update has the newest shape.",
       with<reshapes_writes<Direction::response>, can_update>,
       only(does<Endpoint::Operation::update>, secretly_believing(never_downgrade))},
      {"new-status-leaks", "Old versions have an endpoint's later status.", changes_status,
       secretly_believing(never_undo<edit::Status>)},
  };
}

}  // namespace pinproof::mock::faults
