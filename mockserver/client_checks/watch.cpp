#include "mockserver/client_checks/watch.hpp"

#include <algorithm>
#include <limits>

#include "formats/text/text.hpp"
#include "mockserver/pipeline/cors.hpp"
#include "mockserver/pipeline/routing.hpp"
#include "mockserver/state/secrets.hpp"

namespace pinproof::mock {
namespace {

constexpr std::size_t most_evidence = 3;
constexpr std::size_t longest_evidence = 4000;

const Endpoint* endpoint_meant(const Call& call, const Trace& trace) {
  if (is_preflight(*call.request)) return nullptr;
  if (trace.endpoint != nullptr) return trace.endpoint;
  const Endpoint* likely = likely_endpoint(trace.routing, call.request->method);
  return likely != nullptr && likely->method == call.request->method ? likely : nullptr;
}

template <typename Message>
Message as_evidence(const Call& call, Message message) {
  message.headers = secret_free_headers(call, std::move(message.headers));
  message.body = shortened(secret_free_text(call, std::move(message.body)), longest_evidence);
  return message;
}

reports::Evidence evidence_of(const Call& call, const Answer& answer, const Sighting& sighting) {
  reports::Exchange exchange{as_evidence(call, *call.request)};
  exchange.request.target = (call.link.uses_tls ? "https://" : "http://") +
                            exchange.request.headers.get("Host").value_or("localhost") +
                            secret_free_target(call, answer.trace.routing);
  if (!answer.drop) exchange.response = as_evidence(call, answer.response);
  return {sighting.expected, secret_free_text(call, sighting.got), {}, std::move(exchange)};
}

int capped(std::int64_t count) {
  return static_cast<int>(std::min<std::int64_t>(count, std::numeric_limits<int>::max()));
}

reports::Status status_of_check(const ClientCheck& check, bool broken) {
  if (!broken) return reports::Status::pass;
  return check.level == reports::Level::must ? reports::Status::fail : reports::Status::warn;
}

}  // namespace

void ClientWatch::observe(const Call& call, const Answer& answer, Date real_today) {
  const Endpoint* endpoint = endpoint_meant(call, answer.trace);
  const std::scoped_lock lock(mutex_);
  ++requests_;
  if (endpoint == nullptr) return;

  const auto checks = client_checks();
  auto& tallies = tallies_.try_emplace(endpoint->name, checks.size()).first->second;
  for (std::size_t i = 0; i < checks.size(); ++i) {
    const auto sighting = checks[i].judge({call, answer.trace, *endpoint, real_today}, memory_);
    if (!sighting) continue;
    Tally& tally = tallies[i];
    ++tally.checked;
    if (sighting->got.empty()) continue;
    ++tally.wrong;
    if (tally.evidence.size() < most_evidence) tally.evidence.push_back(evidence_of(call, answer, *sighting));
  }
}

reports::Report ClientWatch::verdict(const Contract& contract, Instant now) const {
  const std::scoped_lock lock(mutex_);
  reports::Report report{
      .command = "mock", .contract = contract.name, .target = "the client", .time = now, .requests = capped(requests_)};
  const auto checks = client_checks();
  for (std::size_t i = 0; i < checks.size(); ++i) {
    const ClientCheck& check = checks[i];
    for (const auto& [endpoint, tallies] : tallies_) {
      const Tally& tally = tallies[i];
      if (tally.checked == 0) continue;
      report.results.push_back({.id = std::string(check.id) + "/" + endpoint,
                                .scenario = std::string(check.id),
                                .subject = endpoint,
                                .requirement = std::string(check.requirement),
                                .level = check.level,
                                .status = status_of_check(check, tally.wrong > 0),
                                .checked = capped(tally.checked),
                                .count = capped(tally.wrong),
                                .evidence = tally.evidence,
                                .endpoint = endpoint});
    }
  }
  if (report.results.empty()) report.notes.emplace_back("no request came to a route of the contract");
  return report;
}

void ClientWatch::clear() {
  const std::scoped_lock lock(mutex_);
  requests_ = 0;
  memory_ = {};
  tallies_.clear();
}

}  // namespace pinproof::mock
