#include "harness/runner/outages.hpp"

namespace pinproof::harness {
namespace {

bool names_its_version(const Intent& intent) { return intent.version && intent.chosen_by->is_explicit(); }

}  // namespace

std::optional<Denial> denial_in(const Exchange& exchange) {
  if (!names_its_version(exchange.intent) || exchange.status() < 400 || exchange.status() >= 500) return std::nullopt;
  return Denial{*exchange.intent.version, exchange.status()};
}

void Outages::note(const TargetInfo& info, const Exchange& exchange) {
  const auto* endpoint = exchange.intent.endpoint;
  if (endpoint == nullptr || !endpoint->versioned || !names_its_version(exchange.intent)) return;
  if (exchange.response.succeeded()) served_.insert(*exchange.intent.version);
  const auto denial = denial_in(exchange);
  if (denial && endpoint->is_read() && (!endpoint->requires_api_key || exchange.has_valid_key()) &&
      parameters_of(*endpoint).empty() && info.is_live(*endpoint, denial->version)) {
    denied_.insert(*denial);
  }
}

void Outages::merge(Outages other) {
  denied_.merge(other.denied_);
  served_.merge(other.served_);
}

}  // namespace pinproof::harness
