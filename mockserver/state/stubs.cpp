#include "mockserver/state/stubs.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "contract/operation_spec.hpp"
#include "mockserver/documents/wire/links.hpp"
#include "mockserver/pipeline/response/downgrade.hpp"

namespace pinproof::mock {
namespace {

HttpResponse reshaped_stub(const Call& call, const Trace& trace, Json body) {
  const Endpoint& endpoint = *trace.endpoint;
  const OperationSpec* spec = endpoint.at(trace.resolution.version).spec;
  call.api->reshaper.downgrade(endpoint, trace.resolution.version, body);
  if (spec != nullptr && spec->schemas != newest_spec(endpoint).schemas)
    body = spec->sample(Direction::response, &body);
  if (spec != nullptr) point_links_at_mock(call, *spec, body);
  return success_response(call, trace, {}, std::move(body));
}

}  // namespace

std::optional<Stub> Stubs::take(const Call& call, const Trace& trace) {
  if (pending.read()->empty()) return std::nullopt;
  const auto request = journal_entry(call, {.trace = trace});
  // A stub's path may leave out the version or the base path, as the contract's endpoints do.
  auto without_prefix = request;
  without_prefix.target = trace.routing.path;
  const auto stubs = pending.write();
  std::optional<Stub> lasting;
  for (auto stub = stubs->begin(); stub != stubs->end(); ++stub) {
    if (!stub->match.matches(request) && !stub->match.matches(without_prefix)) continue;
    lasting = *stub;
    if (!stub->times) continue;
    if (--*stub->times == 0) stubs->erase(stub);
    break;
  }
  return lasting;
}

std::variant<HttpResponse, Problem> stubbed_response(const Call& call, Trace& trace, const Stub& stub) {
  trace.status = stub.status;
  const int status = stub.status.value_or(200);
  if (status >= 400 && !stub.body) {
    const auto kind = kind_for_status(status);
    return Problem{kind, default_message(kind), stub.headers, status};
  }
  HttpResponse response{status};
  if (status < 300) {
    response = reshaped_stub(call, trace, stub.body ? *stub.body : Json::object());
  } else if (stub.body) {
    response.headers.add("Content-Type", "application/json");
  }
  const Headers own{stub.headers};
  const auto type = own.get("Content-Type").value_or(response.headers.get("Content-Type").value_or(""));
  const bool is_json = MediaType::parse(type).is_json();
  if (stub.body && !type.empty() && (status >= 300 || (!is_json && trace.endpoint->event.empty()))) {
    response.body = is_json ? dump_json(*stub.body) : plain_text(*stub.body);
  }
  for (const auto& [name, value] : stub.headers) response.headers.set(name, value);
  return response;
}

}  // namespace pinproof::mock
