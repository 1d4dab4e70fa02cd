#include "harness/survey/deleted_records.hpp"

#include <algorithm>
#include <deque>

#include "harness/survey/arguments.hpp"

namespace pinproof::harness {

bool may_show_deletion(const Seen& seen) {
  return seen.sample && seen.sample->route->method == "GET" && seen.status() >= 400 && seen.status() < 500;
}

bool replace_deleted_record(const Facts& facts, Client& client, const SampleUse& used) {
  const auto& route = *used.route;
  if (facts.arguments(route, used.version)->values != used.values) return true;

  std::deque<Seen> responses;
  const Fetch fetch = [&](const Call& call) -> const Seen* {
    try {
      return &responses.emplace_back(exchange(facts, client, prepare(facts, call)));
    } catch (const Skipped&) {
      return nullptr;
    } catch (const Unanswered&) {
      return nullptr;
    }
  };
  auto calls = calls_at_edges(facts, route);
  if (!facts.scope_of(used.version).empty()) calls = {call_at(facts.contract, route, used.version)};
  for (auto& call : calls) {
    call.arguments = used.values;
    if (const auto* seen = fetch(call); seen == nullptr || seen->response.succeeded()) return false;
  }

  auto fresh = ArgumentFinder(facts, fetch).arguments_at(route, used.version);
  const bool is_listed = fresh.values == used.values || std::erase(fresh.others, used.values) > 0;
  if (fresh.values == used.values) {
    if (fresh.others.empty()) return false;
    fresh.values = fresh.others.back();
    fresh.others.pop_back();
  }
  // A list may lag behind a deletion. It is believed unless another of its records can be read where this one could.
  if (is_listed) {
    calls.front().arguments = fresh.values;
    const auto* other = facts.working_versions.contains(&route) ? fetch(calls.front()) : nullptr;
    if (other == nullptr || !other->response.succeeded()) return false;
  }
  facts.set_arguments(route, used.version, std::move(fresh));
  return true;
}

}  // namespace pinproof::harness
