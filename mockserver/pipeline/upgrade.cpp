#include "mockserver/pipeline/upgrade.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "contract/operation_spec.hpp"
#include "formats/http/url.hpp"
#include "mockserver/pipeline/validate.hpp"

namespace pinproof::mock {
namespace {

/// Objects store their members in order, so the time to merge two is the product of their sizes.
constexpr std::size_t max_members = 5000;

bool has_oversized_object(const Json& value) {
  if (value.is_object() && value.size() > max_members) return true;
  return value.is_structured() && std::any_of(value.begin(), value.end(), has_oversized_object);
}

/// The fields of a form, as strings, for an OpenAPI operation that takes no JSON. They get their types in the response.
Json form_fields(const HttpRequest& request) {
  auto fields = Json::object();
  for (const auto& [name, value] : parse_query(request.body)) {
    if (fields.size() < max_members) fields[name] = value;
  }
  return fields;
}

}  // namespace

Upgraded upgrade_request(const Call& call, const Trace& trace) {
  const Endpoint& endpoint = *trace.endpoint;
  const bool writes_record =
      endpoint.operation == Endpoint::Operation::create || endpoint.operation == Endpoint::Operation::update;
  const auto& text = call.request->body;
  const OperationSpec* spec = endpoint.at(trace.resolution.version).spec;
  if (spec != nullptr && (spec->json_body(Direction::request) == nullptr || (text.empty() && !spec->requires_body))) {
    return {share(form_fields(*call.request))};
  }
  if (!writes_record && spec == nullptr && !endpoint.request.schema && endpoint.request.nested.empty()) return {};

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
  if (const auto reason = call.api->reshaper.upgrade(endpoint, Direction::request, trace.resolution.version, *body)) {
    upgraded.problem = Problem{ErrorKind::invalid_request, *reason + "."};
  }
  upgraded.body = share(std::move(*body));
  return upgraded;
}

}  // namespace pinproof::mock
