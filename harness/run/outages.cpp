#include "harness/run/outages.hpp"

namespace pinproof::harness {
namespace {

bool names_its_version(const Intent& intent) { return intent.version && intent.chosen_by->is_explicit(); }

}  // namespace

std::optional<Denial> denial_in(const Seen& seen) {
  if (!names_its_version(seen.intent) || seen.status() < 400 || seen.status() >= 500) return std::nullopt;
  return Denial{*seen.intent.version, seen.status()};
}

void Outages::note(const Facts& facts, const Seen& seen) {
  const auto* route = seen.intent.route;
  if (route == nullptr || !route->versioned || !names_its_version(seen.intent)) return;
  if (seen.response.succeeded()) served_.insert(*seen.intent.version);
  const auto denial = denial_in(seen);
  if (denial && route->method == "GET" && (!route->needs_key || seen.has_valid_key()) &&
      parameters_of(*route).empty() && facts.is_live(*route, denial->version)) {
    denied_.insert(*denial);
  }
}

void Outages::merge(Outages other) {
  denied_.merge(other.denied_);
  served_.merge(other.served_);
}

}  // namespace pinproof::harness
