#include "mockserver/client/watch.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "formats/text.hpp"
#include "mockserver/journal.hpp"
#include "mockserver/steps/cors.hpp"
#include "mockserver/steps/route.hpp"

namespace pinproof::mock {
namespace {

constexpr std::size_t most_evidence = 3;
constexpr std::size_t longest_evidence = 4000;

const Route* route_meant(const Call& call, const Trace& trace) {
  if (is_preflight(*call.request)) return nullptr;
  if (trace.route != nullptr) return trace.route;
  const Route* likely = likely_route(trace.routing, call.request->method);
  return likely != nullptr && likely->method == call.request->method ? likely : nullptr;
}

/// A credential that the mock does not know may be a real one, so these go whatever they hold.
bool is_credential_header(const Contract& contract, std::string_view name) {
  constexpr std::array usual{"authorization", "proxy-authorization", "cookie", "x-api-key"};
  const auto is_named = [&](std::string_view it) { return equal_ignoring_case(it, name); };
  return (contract.auth && is_named(contract.auth->name)) || std::ranges::any_of(usual, is_named);
}

reports::Evidence evidence_of(const Call& call, const Answer& answer, const Sighting& sighting) {
  reports::Exchange exchange{*call.request};
  const auto host = call.request->headers.get("Host").value_or("localhost");
  exchange.request.target = "http://" + host + secret_free_target(call, answer.trace.routing);
  if (!answer.drop) exchange.response = answer.response;

  const auto keys = call.state->keys.read();
  const auto clean = [&](Headers& headers, std::string& body) {
    for (auto& [name, value] : headers.lines) {
      value = is_credential_header(call.contract(), name) ? std::string(redacted_mark) : keys->redact(value);
    }
    body = shortened(keys->redact(body), longest_evidence);
  };
  clean(exchange.request.headers, exchange.request.body);
  if (exchange.response) clean(exchange.response->headers, exchange.response->body);
  return {sighting.expected, keys->redact(sighting.got), {}, std::move(exchange)};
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
  const Route* route = route_meant(call, answer.trace);
  const std::scoped_lock lock(mutex_);
  ++requests_;
  if (route == nullptr) return;

  const auto checks = client_checks();
  auto& tallies = tallies_.try_emplace(route->name, checks.size()).first->second;
  for (std::size_t i = 0; i < checks.size(); ++i) {
    const auto sighting = checks[i].judge({call, answer.trace, *route, real_today}, memory_);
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
    for (const auto& [route, tallies] : tallies_) {
      const Tally& tally = tallies[i];
      if (tally.checked == 0) continue;
      report.results.push_back({.id = std::string(check.id) + "/" + route,
                                .scenario = std::string(check.id),
                                .subject = route,
                                .requirement = std::string(check.requirement),
                                .level = check.level,
                                .status = status_of_check(check, tally.wrong > 0),
                                .checked = capped(tally.checked),
                                .count = capped(tally.wrong),
                                .evidence = tally.evidence,
                                .route = route});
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
