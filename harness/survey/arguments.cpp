#include "harness/survey/arguments.hpp"

#include <algorithm>
#include <ranges>
#include <set>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace pinproof::harness {
namespace {

/// How many records are tried in search of one that has what is wanted below it.
constexpr std::size_t most_choices = 5;

const Parameter* parameter_named(const Contract& contract, std::string_view name) {
  const auto found = std::ranges::find(contract.parameters, name, &Parameter::name);
  return found != contract.parameters.end() ? &*found : nullptr;
}

std::vector<std::string> ids_at(const Json& body, const Pointer& pointer) {
  std::vector<std::string> values;
  for (const auto& found : find_all(body, pointer)) {
    if (found.value->is_string() || found.value->is_number()) values.push_back(plain_text(*found.value));
  }
  std::erase_if(values, std::not_fn(can_be_an_id));
  return values;
}

/// The newest version of each scope in which the route is live.
std::vector<Version> one_version_per_scope(const Facts& facts, const Route& route) {
  std::vector<Version> versions;
  std::set<std::string> scopes;
  for (const auto& version : std::views::reverse(facts.selectable(&route))) {
    if (facts.contract.has_route_at(route, version) && scopes.insert(facts.scope_of(version)).second) {
      versions.push_back(version);
    }
  }
  return versions;
}

}  // namespace

std::vector<Call> calls_at_edges(const Facts& facts, const Route& route) {
  const auto newest = facts.newest_described(route);
  if (!newest) return {};
  if (!route.versioned) return {Call{.route = &route}};
  std::vector calls{call_at(facts.contract, route, *newest)};
  if (const auto oldest = facts.oldest_live(route); oldest != newest) {
    calls.push_back(call_at(facts.contract, route, *oldest));
  }
  return calls;
}

std::vector<std::pair<std::string, const Json*>> records_in(const Facts& facts, const Route& route,
                                                            const Resource& resource, const Seen& seen) {
  const auto nested = std::ranges::find(route.response.nested, resource.name, &Nested::resource);
  if (!seen.json || nested == route.response.nested.end()) return {};
  const auto locate = [&](const std::string& owner, const Pointer& newest) -> std::optional<Pointer> {
    if (!seen.intent.version || !route.versioned) return newest;
    return facts.shapes.locate(owner, Direction::response, *seen.intent.version, newest);
  };
  const auto records_at = locate(route.name, nested->at);
  const auto id_at = locate(resource.name, resource.id);
  if (!records_at || !id_at) return {};
  std::vector<std::pair<std::string, const Json*>> records;
  for (const auto& record : find_all(*seen.json, *records_at)) {
    for (auto& id : ids_at(*record.value, *id_at)) records.emplace_back(std::move(id), record.value);
  }
  return records;
}

std::vector<std::string> ids_in(const Facts& facts, const Route& route, const Resource& resource, const Seen& seen) {
  std::vector<std::string> ids;
  for (auto& [id, record] : records_in(facts, route, resource, seen)) ids.push_back(std::move(id));
  return ids;
}

void ArgumentFinder::find_arguments(const Route& route) {
  if (parameters_of(route).empty()) return;
  for (const auto& version : one_version_per_scope(facts_, route)) {
    facts_.set_arguments(route, version, arguments_at(route, version));
  }
}

Arguments ArgumentFinder::arguments_at(const Route& route, const Version& version) {
  auto found = satisfy(route, version);
  Arguments arguments{.lacking = std::move(found.lacking)};
  if (!found.choices.empty()) arguments.values = most_telling(route, found.choices, version);
  for (const auto& choice : found.choices) arguments.others.push_back(name_values(route, choice, version));
  std::erase(arguments.others, arguments.values);
  return arguments;
}

std::vector<Field> ArgumentFinder::most_telling(const Route& route, const std::vector<Values>& choices,
                                                const Version& version) {
  const bool has_changes = !facts_.shapes.changes_on(route, Direction::response).empty();
  if (route.method == "GET" && has_changes && facts_.is_live(route, version)) {
    auto call = call_at(facts_.contract, route, version);
    for (const auto& choice : choices) {
      call.arguments = name_values(route, choice, version);
      const auto* seen = fetch_(call);
      if (seen == nullptr || !seen->response.succeeded() || !seen->json) break;
      if (!facts_.shapes.judge(route, Direction::response, version, *seen->json).witnessed.empty()) {
        return call.arguments;
      }
    }
  }
  return name_values(route, choices.front(), version);
}

ArgumentFinder::Need ArgumentFinder::need_of(const Route& route, const std::string& name,
                                             const Version& version) const {
  const auto record = std::ranges::find(route.records, name, &RecordParameter::name);
  if (record == route.records.end()) return {.parameter = name};
  Need need{.resource = record->resource};
  if (source_of(need, version) == nullptr && parameter_named(facts_.contract, name) != nullptr) {
    return {.parameter = name};
  }
  return need;
}

std::vector<Field> ArgumentFinder::name_values(const Route& route, const Values& values, const Version& version) const {
  std::vector<Field> named;
  for (const auto& name : parameters_of(route)) named.push_back({name, values.at(need_of(route, name, version))});
  return named;
}

const Route* ArgumentFinder::source_of(const Need& need, const Version& version) const {
  if (need.resource.empty()) return facts_.contract.route(parameter_named(facts_.contract, need.parameter)->route);
  if (const auto* list = route_for(facts_, need.resource, Route::Operation::list, version)) return list;
  for (const auto* route : facts_.index.routes_of(need.resource)) {
    if (route->operation == Route::Operation::list && facts_.newest_live(*route)) return route;
  }
  return nullptr;
}

ArgumentFinder::Found ArgumentFinder::satisfy(const Route& route, const Version& version) {
  Found found{.choices = {Values{}}};
  const auto names = parameters_of(route);
  // Last first: a record's id brings along those of its parents.
  for (const auto& name : std::views::reverse(names)) {
    const auto need = need_of(route, name, version);
    if (found.choices.front().contains(need)) continue;
    const auto& more = look_up(need, version);
    if (more.choices.empty()) return more;
    if (found.choices.front().empty()) found.choices = more.choices;
    for (auto& choice : found.choices) choice.insert(more.choices.front().begin(), more.choices.front().end());
  }
  return found;
}

const ArgumentFinder::Found& ArgumentFinder::look_up(const Need& need, const Version& version) {
  const auto [entry, is_new] =
      found_.try_emplace({need, facts_.scope_of(version)}, Found{.lacking = "its parameters depend on each other"});
  if (is_new) entry->second = search(need, version);
  return entry->second;
}

ArgumentFinder::Found ArgumentFinder::search(const Need& need, const Version& version) {
  const auto wanted =
      need.resource.empty() ? fmt::format("value for {{{}}}", need.parameter) : need.resource + " record";
  const auto* parameter = parameter_named(facts_.contract, need.parameter);
  if (parameter != nullptr && parameter->route.empty()) return {.choices = {{{need, parameter->value}}}};
  const auto* source = need.resource.empty() && parameter == nullptr ? nullptr : source_of(need, version);
  if (source == nullptr) {
    return {.lacking = fmt::format("no route gives a {}; name one under `parameters` in the contract", wanted)};
  }

  auto parents = satisfy(*source, version);
  if (parents.choices.empty()) return parents;
  auto calls = calls_at_edges(facts_, *source);
  if (!facts_.scope_of(version).empty()) calls = {call_at(facts_.contract, *source, version)};
  const auto obstacle = facts_.obstacles.find(source);
  Found found{.lacking = fmt::format("{} could not be read, so there is no {}{}", source->name, wanted,
                                     obstacle != facts_.obstacles.end() ? ": " + obstacle->second : "")};
  for (const auto& parent : parents.choices) {
    for (auto call : calls) {
      call.arguments = name_values(*source, parent, version);
      const auto* seen = fetch_(call);
      if (seen == nullptr || !seen->response.succeeded()) continue;
      for (const auto& value : values_in(need, *source, *seen)) {
        if (found.choices.size() < most_choices) found.choices.emplace_back(parent).emplace(need, value);
      }
      if (!found.choices.empty()) return {.choices = std::move(found.choices)};
      found.lacking = fmt::format("{} gives no {}; create one on the target", source->name, wanted);
    }
  }
  return found;
}

std::vector<std::string> ArgumentFinder::values_in(const Need& need, const Route& source, const Seen& seen) const {
  if (!need.resource.empty()) return ids_in(facts_, source, *facts_.contract.resource(need.resource), seen);
  if (!seen.json) return {};
  const auto& parameter = *parameter_named(facts_.contract, need.parameter);
  if (!parameter.take_key) return ids_at(*seen.json, parameter.at);
  std::vector<std::string> keys;
  for (const auto& found : find_all(*seen.json, parameter.at)) {
    if (!found.at.empty()) keys.push_back(found.at.tokens.back());
  }
  return keys;
}

}  // namespace pinproof::harness
