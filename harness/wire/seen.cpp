#include "harness/wire/seen.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/url.hpp"
#include "harness/survey/facts.hpp"

namespace pinproof::harness {
namespace {

bool is_gateway_error(int status) { return status >= 502 && status <= 504; }

/// Tells a fault at one request from a target that has gone down, or a key that has lapsed, in mid-run.
void check_canary(const Facts& facts, Client& client, const std::string& key) {
  if (facts.canaries.empty()) return;
  const auto own = facts.canaries.find(key);
  const auto& [canary_key, canary] = own != facts.canaries.end() ? *own : *facts.canaries.begin();
  const auto answer = client.send(canary);
  if (!answer.response || is_gateway_error(answer.response->status)) {
    const auto why = answer.response ? fmt::format("it answers {}", answer.response->status) : answer.failure;
    throw Stopped("unreachable", fmt::format("{} went down during the run: {}", facts.options.target.url(), why));
  }
  if (answer.response->status == 401) {
    throw Stopped("key-rejected", fmt::format("the key '{}' stopped working during the run", canary_key));
  }
}

}  // namespace

std::optional<std::string> Seen::text_at(const Spot& spot) const {
  if (!spot.header.empty()) return header(spot.header);
  const auto* value = json ? find_at(*json, spot.pointer) : nullptr;
  if (value == nullptr || value->is_null() || value->is_structured()) return std::nullopt;
  return plain_text(*value);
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

std::vector<Seen> exchange_all(const Facts& facts, Client& client, std::span<const Call> calls) {
  std::vector<HttpRequest> requests;
  for (const auto& call : calls) requests.push_back(spell(facts, call));
  auto answers = client.send(requests);

  std::vector<Seen> all;
  for (std::size_t i = 0; i < calls.size(); ++i) {
    Seen seen{.request = std::move(requests[i]), .key = key_for(facts, calls[i])};
    if (!answers[i].response) {
      check_canary(facts, client, seen.key);
      const Unanswered unanswered(seen.request, answers[i].failure);
      client.traffic().unanswered(unanswered.what());
      throw Unanswered(unanswered);
    }
    seen.response = std::move(*answers[i].response);
    if (is_gateway_error(seen.status()) || (seen.status() == 401 && facts.canaries.contains(seen.key))) {
      check_canary(facts, client, seen.key);
    }
    seen.intent = intent_of(facts, seen.request, seen.key);
    if (auto json = parse_json(seen.response.body)) seen.json = share(std::move(*json));
    all.push_back(std::move(seen));
  }
  return all;
}

Seen exchange(const Facts& facts, Client& client, const Call& call) {
  return std::move(exchange_all(facts, client, std::span(&call, 1)).front());
}

}  // namespace pinproof::harness
