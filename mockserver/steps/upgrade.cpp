#include "mockserver/steps/upgrade.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "mockserver/steps/validate.hpp"

namespace pinproof::mock {
namespace {

/// An object keeps its members in order, so merging two takes the product of their sizes.
constexpr std::size_t max_members = 5000;

bool has_oversized_object(const Json& value) {
  if (value.is_object() && value.size() > max_members) return true;
  return value.is_structured() && std::any_of(value.begin(), value.end(), has_oversized_object);
}

}  // namespace

Upgraded upgrade_request(const Call& call, const Trace& trace) {
  const Route& route = *trace.route;
  const bool writes_record = route.operation == Route::Operation::create || route.operation == Route::Operation::update;
  if (!writes_record && !route.request.schema && route.request.nested.empty()) return {};

  const auto& text = call.request->body;
  auto body = text.empty() && !writes_record ? Json::object() : parse_json(text);
  if (!body) {
    return {nullptr, Problem{ErrorKind::invalid_request,
                             fmt::format("The body must be JSON, nested at most {} deep.", max_json_depth)}};
  }
  if (has_oversized_object(*body)) {
    return {nullptr, Problem{ErrorKind::too_large, fmt::format("An object may have {} members.", max_members)}};
  }
  auto [problem, body_of] = validate_request(call, trace, *body);
  Upgraded upgraded{nullptr, std::move(problem), std::move(body_of)};
  if (upgraded.problem) return upgraded;
  if (const auto reason = call.api->reshaper.upgrade(route, Direction::request, trace.resolution.version, *body)) {
    upgraded.problem = Problem{ErrorKind::invalid_request, *reason + "."};
  }
  upgraded.body = share(std::move(*body));
  return upgraded;
}

}  // namespace pinproof::mock
