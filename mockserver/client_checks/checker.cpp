#include "mockserver/client_checks/checker.hpp"

#include <algorithm>
#include <limits>

#include "formats/text/text.hpp"
#include "mockserver/pipeline/request/routing.hpp"
#include "mockserver/pipeline/response/cors.hpp"
#include "mockserver/state/redaction.hpp"

namespace pinproof::mock {
namespace {

constexpr std::size_t max_evidence = 3;
constexpr std::size_t max_evidence_bytes = 4000;

const Endpoint* intended_endpoint(const Call& call, const Trace& trace) {
  if (is_preflight(*call.request)) return nullptr;
  if (trace.endpoint != nullptr) return trace.endpoint;
  const Endpoint* likely = likely_endpoint(trace.routing, call.request->method);
  return likely != nullptr && likely->method == call.request->method ? likely : nullptr;
}

template <typename Message>
Message as_evidence(const Call& call, Message message) {
  message.headers = redacted_headers(call, std::move(message.headers));
  message.body = shortened(redacted_text(call, std::move(message.body)), max_evidence_bytes);
  return message;
}

reports::Evidence evidence_of(const Call& call, const Outcome& outcome, const Observation& observation) {
  reports::Exchange exchange{as_evidence(call, *call.request)};
  exchange.request.target = (call.link.uses_tls ? "https://" : "http://") +
                            exchange.request.headers.get("Host").value_or("localhost") +
                            redacted_target(call, outcome.trace.routing);
  if (!outcome.drop) exchange.response = as_evidence(call, outcome.response);
  return {observation.expected, redacted_text(call, observation.got), {}, std::move(exchange)};
}

int capped(std::int64_t count) {
  return static_cast<int>(std::min<std::int64_t>(count, std::numeric_limits<int>::max()));
}

}  // namespace

void ClientChecker::observe(const Call& call, const Outcome& outcome, Date real_today) {
  const Endpoint* endpoint = intended_endpoint(call, outcome.trace);
  const std::scoped_lock lock(mutex_);
  ++requests_;
  if (endpoint == nullptr) return;

  const auto checks = client_checks();
  auto& tallies = tallies_.try_emplace(endpoint->name, checks.size()).first->second;
  for (std::size_t i = 0; i < checks.size(); ++i) {
    const auto observation = checks[i].judge({call, outcome.trace, *endpoint, real_today}, memory_);
    if (!observation) continue;
    Tally& tally = tallies[i];
    ++tally.checked;
    if (observation->got.empty()) continue;
    ++tally.wrong;
    if (tally.evidence.size() < max_evidence) tally.evidence.push_back(evidence_of(call, outcome, *observation));
  }
}

reports::Report ClientChecker::verdict(const Contract& contract, Instant now) const {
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
                                .status = tally.wrong > 0 ? failing_status(check.level) : reports::Status::pass,
                                .checked = capped(tally.checked),
                                .count = capped(tally.wrong),
                                .evidence = tally.evidence,
                                .endpoint = endpoint});
    }
  }
  if (report.results.empty()) report.notes.emplace_back("no request reached an endpoint of the contract");
  return report;
}

void ClientChecker::clear() {
  const std::scoped_lock lock(mutex_);
  requests_ = 0;
  memory_ = {};
  tallies_.clear();
}

}  // namespace pinproof::mock
