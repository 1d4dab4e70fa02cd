#include "harness/runner/expansion.hpp"

#include <map>

#include <fmt/core.h>

namespace pinproof::harness {
namespace {

std::vector<Item> items_of(const Loop& loop, const Scope& scope) {
  if (loop.set != nullptr) return loop.set->items(scope);
  std::vector<Item> items;
  items.reserve(loop.values.size());
  for (const auto& value : loop.values) items.push_back({.value = value, .label = value});
  return items;
}

/// Counts combinations. A set depends only on the route and the version in view, so those that agree in these two
/// are counted together.
class Census {
 public:
  /// The one combination of no loops.
  static Census start(const TargetInfo& info) {
    Census census(info);
    census.add({}, 1);
    return census;
  }

  std::size_t total() const { return total_; }

  /// Stops once the total is past `limit`.
  Census within(std::span<const Loop> loops, std::size_t limit) const {
    auto census = *this;
    for (const auto& loop : loops) census = census.within(loop, limit);
    return census;
  }

 private:
  using View = std::pair<const Endpoint*, std::optional<Version>>;

  explicit Census(const TargetInfo& info) : info_(&info) {}

  void add(const View& view, std::size_t count) {
    counts_[view] += count;
    total_ += count;
  }

  Census within(const Loop& loop, std::size_t limit) const {
    if (total_ > limit) return *this;
    Census inner(*info_);
    for (const auto& [view, count] : counts_) {
      const auto items = items_of(loop, Scope(*info_).with("", {.endpoint = view.first, .version = view.second}));
      // The loops around an empty one must still be gone through.
      if (items.empty()) inner.add(view, count);
      for (const auto& item : items) {
        inner.add({item.endpoint != nullptr ? item.endpoint : view.first, item.version ? item.version : view.second},
                  count);
      }
      if (inner.total_ > limit) break;
    }
    return inner;
  }

  const TargetInfo* info_;
  std::map<View, std::size_t> counts_;
  std::size_t total_ = 0;
};

}  // namespace

void expand(std::span<const Loop> loops, Expansion outer, const std::function<void(Expansion)>& visit) {
  if (loops.empty() || !outer.obstacle.empty()) return visit(std::move(outer));
  for (const auto& item : items_of(loops.front(), outer.scope)) {
    Expansion inner{outer.scope.with(loops.front().variable, item), outer.labels,
                    item.place.source ? item.place : outer.place, item.obstacle};
    if (!item.label.empty()) inner.labels.push_back(item.label);
    expand(loops.subspan(1), std::move(inner), visit);
  }
}

void refuse_vast_scenarios(const std::vector<Scenario>& scenarios, const TargetInfo& info) {
  std::size_t cases = 0;
  std::size_t requests = 0;
  for (const auto& scenario : scenarios) {
    if (scenario.builtin || !scenario.applies_to(info.contract, info.options)) continue;
    const auto refuse_past = [&](std::size_t limit, std::size_t count, std::string_view what) {
      if (count <= limit) return;
      throw InputError(scenario.place,
                       fmt::format("with this one, your scenarios come to more than {} {}", limit, what),
                       "narrow a `for_each`, or run them in parts");
    };
    const auto census = Census::start(info).within(scenario.for_each, most_own_cases);
    cases += census.total();
    refuse_past(most_own_cases, cases, "results");
    requests += census.total() * scenario.finally.size();
    for (const auto& step : scenario.steps) {
      requests += census.within(step.for_each, most_own_requests).total() * step.repeat;
      refuse_past(most_own_requests, requests, "requests");
    }
  }
}

}  // namespace pinproof::harness
