#include "harness/run/ledger.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/url.hpp"
#include "harness/survey/arguments.hpp"

namespace pinproof::harness {
namespace {

std::optional<std::string> id_of_created(const Facts& facts, const Route& route, const Resource& resource,
                                         const Seen& seen) {
  if (auto ids = ids_in(facts, route, resource, seen); !ids.empty()) return std::move(ids.front());
  // A body of the route's own says where it has the id by a placeholder.
  const auto leaves = route.body ? route.body->flatten() : Json::object();
  for (const auto& leaf : leaves.items()) {
    if (leaf.value() == fmt::format("{{{}.id}}", resource.name)) {
      return seen.text_at({.pointer = *Pointer::parse(leaf.key())});
    }
  }
  const auto location = seen.header("Location").value_or("");
  const auto path = path_of(location);
  return percent_decode(path.substr(path.rfind('/') + 1));
}

std::vector<Field> arguments_sent(const Facts& facts, const Seen& seen) {
  const auto path = path_below_target(facts, seen.request);
  return seen.intent.route->path.match(split_path(facts, path).rest).value_or(std::vector<Field>{});
}

}  // namespace

const Route* Ledger::removal_for(const Route& create) const {
  const auto version = facts_.newest_live(create);
  return version ? route_for(facts_, create.resource, Route::Operation::remove, *version) : nullptr;
}

Outgoing Ledger::permit(const Call& call) const {
  if (!is_safe_method(call.method.empty() ? call.route->method : call.method) && !facts_.options.allow_writes) {
    throw Skipped("this writes to the target; --allow-writes lets it");
  }
  auto outgoing = prepare(facts_, call);
  const auto* route = outgoing.intent.route;
  if (route != nullptr && route->operation == Route::Operation::create && removal_for(*route) == nullptr &&
      !facts_.options.disposable) {
    throw Skipped(fmt::format("what {} creates could not be deleted again; --disposable lets it stay", route->name));
  }
  return outgoing;
}

std::optional<std::string> Ledger::record(const Seen& seen) {
  const auto* route = seen.intent.route;
  const auto* resource = route != nullptr ? facts_.contract.resource(route->resource) : nullptr;
  if (resource == nullptr || !seen.response.succeeded()) return std::nullopt;
  if (route->operation == Route::Operation::remove) {
    const auto arguments = arguments_sent(facts_, seen);
    std::erase_if(removals_,
                  [&](const Call& removal) { return removal.route == route && removal.arguments == arguments; });
  }
  if (route->operation != Route::Operation::create) return std::nullopt;

  auto id = id_of_created(facts_, *route, *resource, seen);
  if (id && !can_be_an_id(*id)) id.reset();
  const auto* removal = removal_for(*route);
  if (removal == nullptr) return id;
  if (!id) {
    notes_.push_back(
        fmt::format("{} did not say which record it created, so that one is still on the target", seen.request_line()));
    return id;
  }
  const bool is_same_scope = seen.intent.version && facts_.is_live(*removal, *seen.intent.version);
  auto call = call_at(facts_.contract, *removal, is_same_scope ? *seen.intent.version : *facts_.newest_live(*removal));
  call.key = seen.key;
  call.arguments = arguments_sent(facts_, seen);
  call.arguments.push_back({.value = *id});
  const auto names = removal->path.parameters();
  for (std::size_t i = 0; i < names.size() && i < call.arguments.size(); ++i) call.arguments[i].name = names[i];
  removals_.push_back(std::move(call));
  return id;
}

std::vector<std::string> Ledger::clean_up(Client& client) {
  for (; !removals_.empty(); removals_.pop_back()) {
    const auto request = spell(facts_, removals_.back());
    const auto answer = client.send_regardless(request);
    if (answer.response && (answer.response->succeeded() || answer.response->status == 404)) continue;
    notes_.push_back(fmt::format("a record that this run created is still on the target: {} {} gave {}", request.method,
                                 path_of(request.target),
                                 answer.response ? std::to_string(answer.response->status) : answer.failure));
  }
  return std::move(notes_);
}

}  // namespace pinproof::harness
