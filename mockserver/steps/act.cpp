#include "mockserver/steps/act.hpp"

#include <algorithm>
#include <array>

#include <nlohmann/json.hpp>

#include "mockserver/steps/discovery.hpp"
#include "mockserver/steps/links.hpp"
#include "mockserver/steps/paging.hpp"
#include "mockserver/steps/records.hpp"
#include "mockserver/values.hpp"

namespace pinproof::mock {
namespace {

using Operation = Route::Operation;

/// A `*` in the pointer takes all the records, each at what follows it. Any other pointer takes the first.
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

std::optional<Problem> look_up_and_write(const Call& call, const Route& route, const Json* request, Records& records) {
  constexpr std::array writes{Operation::create, Operation::update, Operation::action, Operation::remove};
  if (std::ranges::count(writes, route.operation) == 0) {
    return route.records.empty() ? std::nullopt : records.find_in_path(*call.state->store.read());
  }
  // One lock from reading to writing, so that concurrent writes lose nothing.
  const auto store = call.state->store.write();
  if (auto problem = records.find_in_path(*store)) return problem;
  switch (route.operation) {
    case Operation::update: return records.update(*store, *request);
    case Operation::action: return records.perform(*store, route.action);
    case Operation::remove: records.remove(*store); return std::nullopt;
    default: return records.create(*store, *request);
  }
}

std::variant<Page, Problem> page_of(const Call& call, const Trace& trace, const Records& records,
                                    std::string_view resource) {
  const Route& route = *trace.route;
  const auto store = call.state->store.read();
  if (route.records.empty()) return cut_page(route.paging, trace.routing.query, store->list(records.shelf(resource)));
  return cut_page(route.paging, trace.routing.query, records.children(*store, resource));
}

Acted list_records(const Call& call, const Trace& trace, const Records& records, Json& answer) {
  const Route& route = *trace.route;
  auto cut = page_of(call, trace, records, route.resource);
  if (auto* problem = std::get_if<Problem>(&cut)) return {std::move(*problem)};
  const Page& page = std::get<Page>(cut);
  for (const auto& nested : route.response.nested) {
    if (nested.resource == route.resource) place_records(answer, nested.at, page.records);
  }
  Acted acted{.next_page = page.next};
  describe_page(call, trace, page, acted.headers, answer);
  return acted;
}

/// Where a route's own body leaves a resource out, it gets the record that the request is about, or else the store's.
void fill_in_resources(const Call& call, const Trace& trace, const Records& records, Json& answer) {
  const Route& route = *trace.route;
  const bool is_fixed = route.operation == Operation::fixed;
  for (const auto& [at, resource] : route.response.nested) {
    const Json* given = route.body ? find_at(answer, at) : nullptr;
    if (given != nullptr && is_fixed) continue;

    auto found = route.action.move_to.empty() ? records.of(resource) : std::vector{records.last()};
    if (found.empty()) {
      auto cut = page_of(call, trace, records, resource);
      if (auto* page = std::get_if<Page>(&cut)) found = std::move(page->records);
    }
    const Json surroundings = given != nullptr ? *given : Json();
    place_records(answer, at, found);
    if (surroundings.is_object()) merge_over(*find_at(answer, at), surroundings);
  }
}

/// Where the new record can be read, at the request's version.
void add_location(const Call& call, const Trace& trace, const Records& records, Headers& headers) {
  const auto& routes = call.contract().routes;
  const auto reader = std::ranges::find_if(routes, [&](const Route& route) {
    return route.operation == Operation::read && route.resource == trace.route->resource;
  });
  if (reader == routes.end() || records.of(reader->resource).empty()) return;

  // The path's parameters go by position, since two routes may name them differently.
  auto values = trace.parameters;
  values.push_back({"", *id_of(*records.shelf(reader->resource).resource, *records.of(reader->resource).front())});
  const auto names = reader->path.parameters();
  if (names.size() != values.size()) return;
  for (std::size_t i = 0; i < names.size(); ++i) values[i].name = names[i];
  headers.add("Location", link_to(call, trace.routing, trace.routing.prefix + reader->path.fill(values)));
}

}  // namespace

Acted act(const Call& call, const Trace& trace, const Json* request, Json& answer) {
  const Route& route = *trace.route;
  Records records(call, trace);
  if (auto problem = look_up_and_write(call, route, request, records)) return {std::move(problem)};
  if (route.body) answer = records.filled(*route.body);
  if (route.operation == Operation::list) return list_records(call, trace, records, answer);

  Acted acted;
  fill_in_resources(call, trace, records, answer);
  if (route.operation == Operation::discovery) tell_versions(call, trace, acted.headers, answer);
  if (route.operation == Operation::create) add_location(call, trace, records, acted.headers);
  return acted;
}

}  // namespace pinproof::mock
