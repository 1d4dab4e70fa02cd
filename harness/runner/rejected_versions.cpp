#include "harness/runner/rejected_versions.hpp"

namespace pinproof::harness {
namespace {

bool has_explicit_version(const Intent& intent) { return intent.version && intent.chosen_by->is_explicit(); }

}  // namespace

std::optional<VersionRejection> version_rejection_in(const Exchange& exchange) {
  if (!has_explicit_version(exchange.intent) || !exchange.is_client_error()) return std::nullopt;
  return VersionRejection{*exchange.intent.version, exchange.status()};
}

void RejectedVersions::note(const TargetInfo& info, const Exchange& exchange) {
  const auto* endpoint = exchange.intent.endpoint;
  if (endpoint == nullptr || !endpoint->versioned || !has_explicit_version(exchange.intent)) return;
  if (exchange.succeeded()) served_.insert(*exchange.intent.version);
  const auto rejection = version_rejection_in(exchange);
  if (rejection && endpoint->is_read() && (!endpoint->requires_api_key || exchange.has_valid_key()) &&
      parameters_of(*endpoint).empty() && info.is_live(*endpoint, rejection->version)) {
    rejected_.insert(*rejection);
  }
}

void RejectedVersions::merge(RejectedVersions other) {
  rejected_.merge(other.rejected_);
  served_.merge(other.served_);
}

}  // namespace pinproof::harness
