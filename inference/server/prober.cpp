#include "inference/server/prober.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"
#include "harness/requests/exchange.hpp"
#include "harness/requests/exclusions.hpp"
#include "harness/selectors/selectors.hpp"
#include "inference/server/mentions.hpp"

namespace pinproof::inference {
namespace {

/// Every JSON body is kept until the contract is written.
constexpr std::size_t most_kept_size = std::size_t{128} << 20U;

Reply reply_from(const Probe& probe, SendResult answer) {
  Reply reply{probe, std::move(answer.response).value_or(HttpResponse{})};
  const auto type = reply.header("Content-Type");
  if (!type || MediaType::parse(*type).is_json()) {
    if (auto json = parse_json(reply.response.body)) reply.json = share(std::move(*json));
  }
  reply.shape = observe_shape(reply.json);
  reply.failure = std::move(answer.failure);
  // Of any other body, only the words of a short refusal are of use.
  constexpr std::size_t longest_refusal = 2000;
  if (reply.json || reply.response.body.size() > longest_refusal || name_has(type.value_or(""), {"html"})) {
    std::string().swap(reply.response.body);
  }
  return reply;
}

}  // namespace

std::optional<std::string> Reply::text_at(const Pointer& pointer) const { return scalar_at(json, pointer); }

std::string Reply::outcome() const {
  return status() == 0 ? fmt::format("no answer ({})", failure) : std::to_string(status());
}

std::vector<std::string> Reply::versions() const {
  std::vector<std::string> found;
  for (const auto& [name, value] : response.headers.lines) {
    if (speaks_of_version(name)) add_new(found, versions_in(value));
  }
  if (!is_refused()) return found;
  auto in_body = json ? versions_in_json(*json) : versions_in(response.body);
  // A refusal often quotes what it was sent.
  std::erase_if(in_body, [&](const std::string& word) { return without_v(word) == without_v(probe.value); });
  add_new(found, in_body);
  return found;
}

bool Reply::looks_like(const Reply& other) const {
  return status() == other.status() && (!succeeded() || shape == other.shape) && versions() == other.versions();
}

HttpRequest Prober::request_for(const Probe& probe) const {
  HttpRequest request{.method = probe.is_options ? "OPTIONS" : "GET", .target = probe.endpoint};
  request.headers.add("Accept", "application/json");
  for (const auto& [name, value] : target_.headers) request.headers.set(name, value);
  for (const auto& selector : probe.via) {
    if (const auto header = selector.request_header()) request.headers.remove(*header);
    carry_version(request, selector, probe.value);
  }
  if (auth_ && probe.credential != Probe::Credential::none) {
    const bool is_real = probe.credential == Probe::Credential::given;
    carry_credential(request, *auth_, is_real ? secret_ : std::string(invalid_secret));
  }
  request.target = target_.url() + request.target;
  return request;
}

const Reply& Prober::send(const Probe& probe) {
  const auto request = request_for(probe);
  auto identity = fmt::format("{} {} {}", probe.is_repeat, request.method, request.target);
  auto lines = request.headers.lines;
  std::ranges::sort(lines, {}, &Field::name);
  for (const auto& [name, value] : lines) identity += fmt::format("\n{}: {}", name, value);
  if (const auto known = replies_.find(identity); known != replies_.end()) return known->second;

  if (is_excluded(request))
    return replies_.emplace(identity, Reply{.probe = probe, .failure = "excluded"}).first->second;
  if (requests() >= most_requests) {
    throw Stopped("undecided", fmt::format("{} requests did not settle how {} is versioned; give --select and "
                                           "--known, or fewer routes",
                                           most_requests, target_.url()));
  }
  auto answer = client_.send(request);
  const int status = answer.response ? answer.response->status : 0;
  if (probe.credential == Probe::Credential::given && status == 401 && key_canary_) {
    if (const auto check = client_.send(*key_canary_); check.response && check.response->status == 401) {
      throw Stopped("key-rejected", "the API key stopped working during the run, so nothing was written");
    }
    answer = client_.send(request);
  }
  if (probe.credential == Probe::Credential::given && status / 100 == 2 && !key_canary_) key_canary_ = request;
  if (answer.cause == Failure::other) {
    client_.traffic().unanswered(fmt::format("{}: {}", path_of(probe.endpoint), answer.failure));
  }
  const auto size = answer.response ? answer.response->body.size() : 0;
  auto reply = reply_from(probe, std::move(answer));
  reply.request = request;
  kept_size_ += reply.json ? size : 0;
  if (kept_size_ > most_kept_size) {
    throw Stopped("too-large", fmt::format("the answers come to over {} MiB, the last from {}; give routes with "
                                           "smaller ones, such as a list with its page size in the query",
                                           most_kept_size >> 20U, path_of(probe.endpoint)));
  }
  return *in_order_.emplace_back(&replies_.emplace(identity, std::move(reply)).first->second);
}

void Prober::require_still_there(const std::string& endpoint) {
  const auto first_with = [&](auto test) {
    return std::ranges::find_if(in_order_, [&](const Reply* it) {
      return it->probe.endpoint == endpoint && it->probe.credential == Probe::Credential::given && test(*it);
    });
  };
  const auto is_not_found = [](int status) { return status == 404 || status == 410; };
  const auto success = first_with([](const Reply& it) { return it.succeeded(); });
  if (success == in_order_.end() ||
      first_with([&](const Reply& it) { return is_not_found(it.status()); }) == in_order_.end()) {
    return;
  }
  const auto again = client_.send((*success)->request).response;
  if (!again || !is_not_found(again->status)) return;
  throw Stopped("unreliable", fmt::format("GET {} answered at first and now gives {}. If its record was deleted, run "
                                          "again with another",
                                          path_of(endpoint), again->status));
}

void Prober::reach(const std::vector<Probe>& probes, std::chrono::seconds wait) {
  // The tries count against the cap, so a long wait has long pauses.
  const auto pause = std::max<Duration>(std::chrono::milliseconds(250), Duration(wait) / 40);
  std::vector<HttpRequest> requests;
  for (const auto& probe : probes) {
    if (auto request = request_for(probe); !is_excluded(request)) requests.push_back(std::move(request));
  }
  const auto first = client_.reach(target_.url(), requests, wait, pause);
  const auto is_page = [](const SendResult& answer) {
    const auto names_a_version = [](const Field& header) { return speaks_of_version(header.name); };
    const auto& response = answer.response;
    return response && may_be_gate_page(*response) && (response->succeeded() || gate_named_by(*response)) &&
           !response->headers.has("Deprecation") && !response->headers.has("Sunset") &&
           std::ranges::none_of(response->headers.lines, names_a_version);
  };
  // A 401 or a 403 may only mean that the API key has not been tried yet.
  if (is_page(first) && first.response->status < 400 && std::ranges::all_of(client_.send(requests), is_page)) {
    throw blocked_by_page(target_.url(), fmt::format("GET {}", path_of(probes.front().endpoint)), *first.response);
  }
}

bool Prober::is_excluded(const std::string& endpoint) const { return is_excluded(request_for({endpoint})); }

bool Prober::is_excluded(const HttpRequest& request) const {
  const auto path = path_of(request.target).substr(target_.url().size());
  // No contract says yet which segment is a version, so any that looks like one is also taken off.
  const auto first_end = std::min(path.find('/', 1), path.size());
  const bool has_prefix = !path.empty() && scheme_of(path.substr(1, first_end - 1));
  return std::ranges::any_of(target_.excluded, [&](const std::string& glob) {
    return glob_excludes(glob, request.method, target_.base_path, path) ||
           (has_prefix && glob_excludes(glob, request.method, "", path.substr(first_end)));
  });
}

void Prober::use_credential(const std::optional<Auth>& auth, std::string secret) {
  auth_ = auth;
  key_canary_.reset();
  secret_ = std::move(secret);
}

}  // namespace pinproof::inference
