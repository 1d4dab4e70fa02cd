#include "harness/wire/seen.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/url.hpp"
#include "harness/survey/facts.hpp"

namespace pinproof::harness {
namespace {

/// Tells a 401 that is wrong from an API key that has expired in mid-run.
void require_key_still_valid(const Facts& facts, Client& client, const std::string& key) {
  const auto canary = facts.canaries.find(key);
  if (canary == facts.canaries.end()) return;
  if (const auto answer = client.send(canary->second); answer.response && answer.response->status == 401) {
    throw Stopped("key-rejected", fmt::format("the key '{}' stopped working during the run", key));
  }
}

/// Whether a read always loses its connection at this version, though the endpoint has answered in full.
bool is_broken_at_version(const Facts& facts, const Outgoing& sent, const Answer& answer) {
  const auto& [route, version, chosen_by, value] = sent.intent;
  const auto working = facts.working_versions.find(route);
  return (answer.cause == Failure::cut_short || answer.cause == Failure::reset) && version &&
         working != facts.working_versions.end() && working->second != version;
}

Seen take_in(const Facts& facts, Client& client, Outgoing sent, Answer answer) {
  if (!answer.response) {
    const Unanswered unanswered(sent.request, answer, is_broken_at_version(facts, sent, answer));
    // Waiting for timeouts is slow, so the run gives up after a few.
    if (answer.cause == Failure::other) client.traffic().unanswered(unanswered.what());
    throw Unanswered(unanswered);
  }
  Seen seen = seen_from(std::move(sent), std::move(*answer.response));
  if (seen.status() == 401) require_key_still_valid(facts, client, seen.key);
  return seen;
}

}  // namespace

Outgoing prepare(const Facts& facts, const Call& call) {
  // Read first: if another thread replaces the record meanwhile, this one sees that it is out of date.
  auto sample = sample_used_by(facts, call);
  Outgoing outgoing{.request = spell(facts, call), .key = key_for(facts, call), .sample = std::move(sample)};
  outgoing.intent = intent_of(facts, outgoing.request, outgoing.key);
  return outgoing;
}

Seen seen_from(Outgoing sent, HttpResponse response) {
  Seen seen{std::move(sent), std::move(response)};
  if (auto json = parse_json(seen.response.body)) seen.json = share(std::move(*json));
  return seen;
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

std::string Outgoing::request_line() const {
  const auto url = Url::parse(request.target);
  return fmt::format("{} {}", request.method, path_of(url ? url->target : request.target));
}

Unanswered::Unanswered(const HttpRequest& request, const Answer& answer, bool is_violation)
    : std::runtime_error(fmt::format("{} {}: {}", request.method, path_of(request.target), answer.failure)),
      request_(std::make_shared<const HttpRequest>(request)),
      cause_(answer.cause),
      is_violation_(is_violation) {}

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
