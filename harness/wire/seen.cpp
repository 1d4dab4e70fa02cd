#include "harness/wire/seen.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/url.hpp"
#include "harness/survey/facts.hpp"

namespace pinproof::harness {
namespace {

/// Tells a fault at one request from a target that has gone down, or a key that has lapsed, in mid-run.
void check_canary(const Facts& facts, Client& client, const std::string& key) {
  if (facts.canaries.empty()) return;
  const auto own = facts.canaries.find(key);
  const auto& [canary_key, canary] = own != facts.canaries.end() ? *own : *facts.canaries.begin();
  const auto answer = client.send(canary);
  if (const auto outage = sign_of_outage(answer)) {
    throw Stopped("unreachable", fmt::format("{} went down during the run: {}", facts.options.target.url(), *outage));
  }
  if (answer.response->status == 401) {
    throw Stopped("key-rejected", fmt::format("the key '{}' stopped working during the run", canary_key));
  }
}

Seen take_in(const Facts& facts, Client& client, Outgoing sent, Answer answer) {
  if (!answer.response) {
    check_canary(facts, client, sent.key);
    const Unanswered unanswered(sent.request, answer.failure);
    client.traffic().unanswered(unanswered.what());
    throw Unanswered(unanswered);
  }
  Seen seen{std::move(sent), std::move(*answer.response)};
  if (is_gateway_error(seen.status()) || (seen.status() == 401 && facts.canaries.contains(seen.key))) {
    check_canary(facts, client, seen.key);
  }
  if (auto json = parse_json(seen.response.body)) seen.json = share(std::move(*json));
  return seen;
}

}  // namespace

Outgoing prepare(const Facts& facts, const Call& call) {
  Outgoing outgoing{spell(facts, call), key_for(facts, call)};
  outgoing.intent = intent_of(facts, outgoing.request, outgoing.key);
  return outgoing;
}

std::optional<std::string> scalar_at(const SharedJson& body, const Pointer& pointer) {
  const auto* value = body ? find_at(*body, pointer) : nullptr;
  if (value == nullptr || value->is_null() || value->is_structured()) return std::nullopt;
  return plain_text(*value);
}

std::optional<std::string> Seen::text_at(const Spot& spot) const {
  return spot.header.empty() ? scalar_at(json, spot.pointer) : header(spot.header);
}

std::optional<std::vector<std::string>> Seen::list_at(const Spot& spot) const {
  std::vector<std::string> members;
  if (!spot.header.empty()) {
    const auto value = header(spot.header);
    if (!value) return std::nullopt;
    for (const auto member : split_members(*value)) members.emplace_back(member);
    return members;
  }
  const auto* found = json ? find_at(*json, spot.pointer) : nullptr;
  if (found == nullptr || (!spot.pointer.has_wildcard() && !found->is_array())) return std::nullopt;
  for (const auto& item : find_all(*json, spot.pointer.has_wildcard() ? spot.pointer : spot.pointer / "*")) {
    members.push_back(plain_text(*item.value));
  }
  return members;
}

std::string Seen::request_line() const {
  const auto url = Url::parse(request.target);
  return fmt::format("{} {}", request.method, path_of(url ? url->target : request.target));
}

Unanswered::Unanswered(const HttpRequest& request, const std::string& failure)
    : std::runtime_error(fmt::format("{} {}: {}", request.method, path_of(request.target), failure)),
      request_(std::make_shared<const HttpRequest>(request)) {}

Seen exchange(const Facts& facts, Client& client, Outgoing outgoing) {
  auto answer = client.send(outgoing.request);
  return take_in(facts, client, std::move(outgoing), std::move(answer));
}

std::vector<Seen> exchange_all(const Facts& facts, Client& client, std::vector<Outgoing> batch) {
  std::vector<HttpRequest> requests;
  requests.reserve(batch.size());
  for (auto& outgoing : batch) requests.push_back(std::move(outgoing.request));
  auto answers = client.send(requests);

  std::vector<Seen> all;
  all.reserve(batch.size());
  for (std::size_t i = 0; i < batch.size(); ++i) {
    batch[i].request = std::move(requests[i]);
    all.push_back(take_in(facts, client, std::move(batch[i]), std::move(answers[i])));
  }
  return all;
}

}  // namespace pinproof::harness
