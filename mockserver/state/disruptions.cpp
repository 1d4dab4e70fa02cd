#include "mockserver/state/disruptions.hpp"

#include <algorithm>

#include "mockserver/pipeline/pipeline.hpp"
#include "mockserver/pipeline/response/cors.hpp"

namespace pinproof::mock {
namespace {

std::optional<Disruption> take_disruption(Disruptions& disruptions, const JournalEntry& request) {
  const auto pending = disruptions.write();
  const auto found = std::ranges::find_if(*pending, [&](const Disruption& it) { return it.match.matches(request); });
  if (found == pending->end()) return std::nullopt;
  Disruption taken = *found;
  if (--found->times == 0) pending->erase(found);
  return taken;
}

}  // namespace

Outcome handle_or_disrupt(Disruptions& disruptions, const Handler& handler, const Call& call) {
  // The browser sends a preflight by itself. It must not use up a disruption that is meant for the real request.
  if (disruptions.read()->empty() || is_preflight(*call.request)) return handler(call);
  Outcome outcome{.trace = inspect(call)};
  auto disruption = take_disruption(disruptions, journal_entry(call, outcome));
  if (!disruption) return handler(call);

  if (disruption->problem) {
    outcome = reject(call, std::move(outcome.trace), std::move(*disruption->problem));
  } else if (disruption->drop) {
    outcome.drop = true;
  } else {
    outcome = handler(call);
  }
  outcome.delay += disruption->delay;
  return outcome;
}

}  // namespace pinproof::mock
