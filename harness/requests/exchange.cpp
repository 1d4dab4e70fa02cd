#include "harness/requests/exchange.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/http/url.hpp"
#include "harness/survey/target_info.hpp"

namespace pinproof::harness {
namespace {

/// Tells a 401 that is wrong from an API key that has expired in mid-run.
void require_key_still_valid(const TargetInfo& info, Client& client, const std::string& key) {
  const auto canary = info.canaries.find(key);
  if (canary == info.canaries.end()) return;
  if (const auto answer = client.send(canary->second); answer.response && answer.response->status == 401) {
    throw Stopped("key-rejected", fmt::format("the key '{}' stopped working during the run", key));
  }
}

/// Whether a read always loses its connection at this version, though the endpoint has answered in full.
bool is_broken_at_version(const TargetInfo& info, const PreparedRequest& sent, const SendResult& answer) {
  const auto& [endpoint, version, chosen_by, value] = sent.intent;
  const auto working = info.working_versions.find(endpoint);
  return (answer.cause == Failure::cut_short || answer.cause == Failure::reset) && version &&
         working != info.working_versions.end() && working->second != version;
}

Exchange take_in(const TargetInfo& info, Client& client, PreparedRequest sent, SendResult answer) {
  if (!answer.response) {
    const NoResponse unanswered(sent.request, answer, is_broken_at_version(info, sent, answer));
    // Waiting for timeouts is slow, so the run gives up after a few.
    if (answer.cause == Failure::other) client.traffic().unanswered(unanswered.what());
    throw NoResponse(unanswered);
  }
  Exchange exchange = exchange_from(std::move(sent), std::move(*answer.response));
  if (exchange.status() == 401) require_key_still_valid(info, client, exchange.key);
  return exchange;
}

}  // namespace

PreparedRequest prepare(const TargetInfo& info, const Call& call) {
  // Read first: if another thread replaces the record meanwhile, this one sees that it is out of date.
  auto sample = sample_used_by(info, call);
  PreparedRequest prepared{.request = serialize(info, call), .key = key_for(info, call), .sample = std::move(sample)};
  prepared.intent = intent_of(info, prepared.request, prepared.key);
  return prepared;
}

Exchange exchange_from(PreparedRequest sent, HttpResponse response) {
  Exchange exchange{std::move(sent), std::move(response)};
  if (auto json = parse_json(exchange.response.body)) exchange.json = share(std::move(*json));
  return exchange;
}

std::optional<std::string> scalar_at(const SharedJson& body, const Pointer& pointer) {
  const auto* value = body ? find_at(*body, pointer) : nullptr;
  if (value == nullptr || value->is_null() || value->is_structured()) return std::nullopt;
  return plain_text(*value);
}

std::optional<std::string> Exchange::text_at(const FieldLocation& location) const {
  return location.header.empty() ? scalar_at(json, location.pointer) : header(location.header);
}

std::optional<std::vector<std::string>> Exchange::list_at(const FieldLocation& location) const {
  std::vector<std::string> members;
  if (!location.header.empty()) {
    const auto value = header(location.header);
    if (!value) return std::nullopt;
    for (const auto member : split_members(*value)) members.emplace_back(member);
    return members;
  }
  const auto* found = json ? find_at(*json, location.pointer) : nullptr;
  if (found == nullptr || (!location.pointer.has_wildcard() && !found->is_array())) return std::nullopt;
  for (const auto& item :
       find_all(*json, location.pointer.has_wildcard() ? location.pointer : location.pointer / "*")) {
    members.push_back(plain_text(*item.value));
  }
  return members;
}

std::string PreparedRequest::request_line() const {
  const auto url = Url::parse(request.target);
  return fmt::format("{} {}", request.method, path_of(url ? url->target : request.target));
}

NoResponse::NoResponse(const HttpRequest& request, const SendResult& answer, bool is_violation)
    : std::runtime_error(fmt::format("{} {}: {}", request.method, path_of(request.target), answer.failure)),
      request_(std::make_shared<const HttpRequest>(request)),
      cause_(answer.cause),
      is_violation_(is_violation) {}

Exchange send_call(const TargetInfo& info, Client& client, PreparedRequest prepared) {
  auto answer = client.send(prepared.request);
  return take_in(info, client, std::move(prepared), std::move(answer));
}

std::vector<Exchange> send_all(const TargetInfo& info, Client& client, std::vector<PreparedRequest> batch) {
  std::vector<HttpRequest> requests;
  requests.reserve(batch.size());
  for (auto& prepared : batch) requests.push_back(std::move(prepared.request));
  auto answers = client.send(requests);

  std::vector<Exchange> all;
  all.reserve(batch.size());
  for (std::size_t i = 0; i < batch.size(); ++i) {
    batch[i].request = std::move(requests[i]);
    all.push_back(take_in(info, client, std::move(batch[i]), std::move(answers[i])));
  }
  return all;
}

}  // namespace pinproof::harness
