#include "harness/writes/permission.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "harness/writes/collection.hpp"

namespace pinproof::harness {
namespace {

/// Why what this endpoint creates could not be taken back. Empty if it could.
std::string obstacle_to_cleanup(const Facts& facts, const Route& create) {
  if (!can_do(facts, create.resource, Route::Operation::remove)) return "could not be deleted again";
  const bool can_check =
      can_do(facts, create.resource, Route::Operation::read) || can_do(facts, create.resource, Route::Operation::list);
  return can_check ? "" : "could not be read back, and so would not be deleted";
}

}  // namespace

void require_write_permission(const Facts& facts, const Call& call) {
  if (!is_safe_method(call.method.empty() ? call.route->method : call.method) && !facts.options.allow_writes) {
    throw Skipped("this writes to the target; --allow-writes lets it");
  }
}

Outgoing permit(const Facts& facts, const Call& call, bool is_builtin) {
  require_write_permission(facts, call);
  auto outgoing = prepare(facts, call);
  const auto* route = outgoing.intent.route;
  if (route == nullptr || route->operation != Route::Operation::create || facts.options.disposable) return outgoing;
  if (const auto obstacle = obstacle_to_cleanup(facts, *route); !obstacle.empty()) {
    throw Skipped(fmt::format("what {} creates {}; --disposable lets it stay", route->name, obstacle));
  }
  if (is_builtin && needs_own_parents(facts, *route)) parent_creators(facts, *route);
  return outgoing;
}

bool needs_own_parents(const Facts& facts, const Route& route) {
  return route.operation == Route::Operation::create && !route.path.parameters().empty() && !facts.options.disposable;
}

std::vector<const Route*> parent_creators(const Facts& facts, const Route& route) {
  const auto version = facts.newest_described(route).value_or(Version{});
  std::vector<const Route*> creators;
  for (const auto& name : route.path.parameters()) {
    const auto parent = std::ranges::find(route.records, name, &RecordParameter::name);
    const auto* creator =
        parent != route.records.end() ? route_for(facts, parent->resource, Route::Operation::create, version) : nullptr;
    if (creator == nullptr || creator->path.parameters().size() != creators.size() ||
        facts.obstacles.contains(creator) || !obstacle_to_cleanup(facts, *creator).empty()) {
      throw Skipped(
          fmt::format("{} writes below {{{}}}, which this run cannot create and delete itself; "
                      "--disposable lets it write below an existing record",
                      route.name, name));
    }
    creators.push_back(creator);
  }
  if (const auto obstacle = obstacle_to_cleanup(facts, route); !obstacle.empty()) {
    throw Skipped(fmt::format("what {} creates {}; --disposable lets it stay", route.name, obstacle));
  }
  return creators;
}

}  // namespace pinproof::harness
