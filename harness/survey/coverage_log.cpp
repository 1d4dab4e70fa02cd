#include "harness/survey/coverage_log.hpp"

#include <nlohmann/json.hpp>

#include "formats/http/form.hpp"
#include "harness/requests/exchange.hpp"
#include "harness/survey/target_info.hpp"

namespace pinproof::harness {
namespace {

bool shows_selection(const TargetInfo& info, const Exchange& exchange) {
  const auto& intent = exchange.intent;
  if (intent.chosen_by == nullptr || !intent.chosen_by->is_explicit()) return false;
  if (!intent.version) return exchange.is_client_error() && exchange.status() != 401;
  const auto& echo = info.contract.rules_of(intent.on_path).echo;
  return echo && echo->shows_served_version() && exchange.text_at(echo->location());
}

}  // namespace

void CoverageLog::note_request(const Endpoint* endpoint) {
  const std::scoped_lock lock(mutex_);
  uses_[endpoint];
}

void CoverageLog::note_response(const TargetInfo& info, const Exchange& exchange, bool is_wrong) {
  const auto* endpoint = exchange.intent.endpoint;
  const auto& version = exchange.intent.version;
  if (endpoint == nullptr) return;
  const bool has_access = !endpoint->requires_api_key || exchange.has_valid_key();
  const bool is_gone = version && info.is_past_sunset(endpoint, *version) && exchange.is_client_error();
  const bool is_valid = version || !endpoint->versioned;
  const bool is_tested = is_valid && (exchange.succeeded() || (has_access && (is_wrong || is_gone)));
  bool is_first_at_version = false;
  {
    const std::scoped_lock lock(mutex_);
    has_seen_selection_ = has_seen_selection_ || is_wrong || shows_selection(info, exchange);
    auto& use = uses_[endpoint];
    use.is_tested = use.is_tested || is_tested;
    if (version && has_access) use.requested_at.insert(*version);
    if (version && is_tested) is_first_at_version = use.tested_at.insert(*version).second;
  }
  if (version && exchange.succeeded()) note_changes(info, exchange, is_first_at_version);
}

/// The responses of a read at one version are alike, so only the first is examined.
void CoverageLog::note_changes(const TargetInfo& info, const Exchange& exchange, bool is_first_at_version) {
  if (info.contract.changes.empty() || (!is_first_at_version && is_safe(exchange.request))) return;
  const auto note = [&](Direction direction, const Json& body) {
    const auto& intent = exchange.intent;
    if (info.shapes.changes_on(*intent.endpoint, direction).empty()) return;
    const auto changes = info.shapes.judge(*intent.endpoint, direction, *intent.version, body).observed_changes;
    const std::scoped_lock lock(mutex_);
    seen_changes_.insert(changes.begin(), changes.end());
  };
  if (exchange.json) note(Direction::response, *exchange.json);
  if (const auto sent = fields_of_body(exchange.request)) note(Direction::request, *sent);
}

const CoverageLog::EndpointUse* CoverageLog::use_of(const Endpoint& endpoint) const {
  const auto found = uses_.find(&endpoint);
  return found != uses_.end() ? &found->second : nullptr;
}

}  // namespace pinproof::harness
