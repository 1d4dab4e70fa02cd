#include "mockserver/pipeline/act.hpp"

#include <algorithm>
#include <array>

#include <nlohmann/json.hpp>

#include "mockserver/pipeline/discovery.hpp"
#include "mockserver/pipeline/links.hpp"
#include "mockserver/pipeline/paging.hpp"
#include "mockserver/pipeline/records.hpp"
#include "mockserver/reshaping/values.hpp"

namespace pinproof::mock {
namespace {

using Operation = Endpoint::Operation;

/// A pointer with a `*` gets all the records, as an array. Any other pointer gets the first record.
void place_records(Json& body, const Pointer& at, const std::vector<SharedJson>& records) {
  const auto star = std::ranges::find(at.tokens, "*");
  if (star == at.tokens.end()) {
    if (!records.empty()) set_at(body, at, *records.front());
    return;
  }
  const Pointer in_item{{star + 1, at.tokens.end()}};
  Json items = Json::array();
  for (const auto& record : records) place_records(items.emplace_back(), in_item, {record});
  set_at(body, Pointer{{at.tokens.begin(), star}}, std::move(items));
}

std::optional<Problem> look_up_and_write(const Call& call, const Endpoint& endpoint, const Json* request,
                                         Records& records) {
  constexpr std::array writes{Operation::create, Operation::update, Operation::action, Operation::remove};
  if (std::ranges::count(writes, endpoint.operation) == 0) {
    return endpoint.records.empty() ? std::nullopt : records.find_in_path(*call.state->store.read());
  }
  // One lock covers the read and the write, so that concurrent writes lose nothing.
  const auto store = call.state->store.write();
  if (auto problem = records.find_in_path(*store)) return problem;
  switch (endpoint.operation) {
    case Operation::update: return records.update(*store, *request);
    case Operation::action: return records.perform(*store, endpoint.action);
    case Operation::remove: records.remove(*store); return std::nullopt;
    default: return records.create(*store, *request);
  }
}

std::variant<Page, Problem> page_of(const Call& call, const Trace& trace, const Records& records) {
  const Endpoint& endpoint = *trace.endpoint;
  const auto& query = trace.routing.query;
  const auto store = call.state->store.read();
  if (endpoint.records.empty()) return cut_page(endpoint.paging, query, store->list(records.shelf(endpoint.resource)));
  return cut_page(endpoint.paging, query, records.children(*store, endpoint.resource));
}

std::vector<SharedJson> stored_records(const Call& call, const Records& records, std::string_view resource,
                                       std::size_t most) {
  std::vector<SharedJson> found;
  auto children = records.children(*call.state->store.read(), resource, most);
  found.reserve(children.size());
  for (auto& stored : children) found.push_back(std::move(stored.record));
  return found;
}

Acted list_records(const Call& call, const Trace& trace, const Records& records, Json& answer) {
  const Endpoint& endpoint = *trace.endpoint;
  auto cut = page_of(call, trace, records);
  if (auto* problem = std::get_if<Problem>(&cut)) return {std::move(*problem)};
  const Page& page = std::get<Page>(cut);
  for (const auto& nested : endpoint.response.nested) {
    if (nested.resource == endpoint.resource) place_records(answer, nested.at, page.records);
  }
  Acted acted{.next_page = page.next};
  describe_page(call, trace, page, acted.headers, answer);
  return acted;
}

/// Adds each resource that the endpoint's own body omits: the request's record, or else records from the store.
std::optional<Problem> fill_in_resources(const Call& call, const Trace& trace, const Records& records, Json& answer) {
  const Endpoint& endpoint = *trace.endpoint;
  for (const auto& [at, resource] : endpoint.response.nested) {
    const Json* given = endpoint.body ? find_at(answer, at) : nullptr;
    if (given != nullptr && endpoint.operation == Operation::fixed) continue;
    if (endpoint.operation == Operation::list && resource == endpoint.resource) continue;

    auto found = records.of(resource);
    if (found.empty()) found = stored_records(call, records, resource, at.has_wildcard() ? max_page_size : 1);
    if (found.empty() && at.empty()) return Problem{ErrorKind::not_found, "There is no " + resource + "."};
    const Json surroundings = given != nullptr && !at.has_wildcard() ? *given : Json();
    place_records(answer, at, found);
    if (surroundings.is_object()) merge_over(*find_at(answer, at), surroundings);
  }
  return std::nullopt;
}

/// Adds the URL of the new record, at the request's version.
void add_location(const Call& call, const Trace& trace, const Records& records, Headers& headers) {
  const auto& endpoints = call.contract().endpoints;
  const auto reader = std::ranges::find_if(endpoints, [&](const Endpoint& endpoint) {
    return endpoint.operation == Operation::read && endpoint.resource == trace.endpoint->resource;
  });
  if (reader == endpoints.end() || records.of(reader->resource).empty()) return;

  // Parameters are matched by position, because two endpoints may name them differently.
  auto values = trace.parameters;
  values.push_back({"", *id_of(*records.shelf(reader->resource).resource, *records.of(reader->resource).front())});
  const auto names = reader->path.parameters();
  if (names.size() != values.size()) return;
  for (std::size_t i = 0; i < names.size(); ++i) values[i].name = names[i];
  headers.add("Location", link_to(call, trace.routing, trace.routing.prefix + reader->path.fill(values)));
}

}  // namespace

Acted act(const Call& call, const Trace& trace, const Json* request, Json& answer) {
  const Endpoint& endpoint = *trace.endpoint;
  Records records(call, trace);
  if (auto problem = look_up_and_write(call, endpoint, request, records)) return {std::move(problem)};
  if (endpoint.body) answer = records.filled(*endpoint.body);
  if (auto problem = fill_in_resources(call, trace, records, answer)) return {std::move(problem)};
  if (endpoint.operation == Operation::list) return list_records(call, trace, records, answer);

  Acted acted;
  if (endpoint.operation == Operation::discovery) tell_versions(call, trace, acted.headers, answer);
  if (endpoint.operation == Operation::create) add_location(call, trace, records, acted.headers);
  return acted;
}

}  // namespace pinproof::mock
