#include "harness/infer/prober.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/text.hpp"
#include "formats/url.hpp"
#include "harness/infer/mentions.hpp"

namespace pinproof::harness::infer {
namespace {

void carry_version(HttpRequest& request, const Selector& selector, const std::string& value) {
  const auto text = selector.spelling.around(value);
  if (selector.kind == Selector::Kind::header) request.headers.set(selector.name, text);
  if (selector.kind == Selector::Kind::query) request.target = with_query(request.target, selector.name, text);
  if (selector.kind == Selector::Kind::path) request.target = encode_target(text) + request.target;
  if (selector.kind == Selector::Kind::media_type) {
    request.headers.set("Accept", fmt::format("{}; {}={}", selector.media_type, selector.name, text));
  }
}

void carry_credential(HttpRequest& request, const Auth& auth, const std::string& text) {
  if (auth.kind == Auth::Kind::query) {
    request.target = with_query(request.target, auth.name, text);
  } else {
    const auto* word = auth.kind == Auth::Kind::bearer ? "Bearer " : auth.kind == Auth::Kind::basic ? "Basic " : "";
    request.headers.set(auth.name, word + text);
  }
}

Reply reply_from(const Probe& probe, Answer answer) {
  Reply reply{probe, std::move(answer.response).value_or(HttpResponse{}), std::move(answer.failure)};
  const auto type = reply.header("Content-Type");
  if (!type || MediaType::parse(*type).is_json()) {
    if (auto json = parse_json(reply.response.body)) reply.json = share(std::move(*json));
  }
  reply.outline = outline_of(std::span(&reply.json, 1));
  // Of any other body, only the words of a short refusal are of use.
  constexpr std::size_t longest_refusal = 2000;
  if (reply.json || reply.response.body.size() > longest_refusal || name_has(type.value_or(""), {"html"})) {
    reply.response.body = std::string();
  }
  return reply;
}

}  // namespace

std::optional<std::string> Reply::text_at(const Pointer& pointer) const {
  const auto* value = json ? find_at(*json, pointer) : nullptr;
  if (value == nullptr || value->is_null() || value->is_structured()) return std::nullopt;
  return plain_text(*value);
}

std::string Reply::outcome() const { return status() == 0 ? "no answer" : std::to_string(status()); }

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
  return status() == other.status() && (!succeeded() || outline == other.outline) && versions() == other.versions();
}

HttpRequest Prober::request_for(const Probe& probe) const {
  HttpRequest request{.method = probe.is_options ? "OPTIONS" : "GET", .target = probe.route};
  request.headers.add("Accept", "application/json");
  for (const auto& [name, value] : target_.headers) request.headers.set(name, value);
  for (const auto& selector : probe.via) carry_version(request, selector, probe.value);
  if (auth_ && probe.credential != Probe::Credential::none) {
    const bool is_real = probe.credential == Probe::Credential::given;
    const std::string made_up(invalid_secret);
    carry_credential(request, *auth_,
                     is_real ? credential_ : (auth_->kind == Auth::Kind::basic ? base64(made_up + ":") : made_up));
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

  if (requests() >= most_requests) {
    throw Stopped("undecided", fmt::format("{} requests did not settle how {} is versioned; give --select and "
                                           "--known, or fewer routes",
                                           most_requests, target_.url()));
  }
  auto answer = client_.send(request);
  if (!answer.response) client_.traffic().unanswered(fmt::format("{}: {}", path_of(probe.route), answer.failure));
  return *in_order_.emplace_back(&replies_.emplace(identity, reply_from(probe, std::move(answer))).first->second);
}

void Prober::reach(const std::string& route, std::chrono::seconds wait) {
  auto& traffic = client_.traffic();
  const auto deadline = traffic.elapsed() + wait;
  // The tries count against the cap, so a long wait has long pauses.
  const auto pause = std::max<Duration>(std::chrono::milliseconds(250), Duration(wait) / 40);
  for (;; traffic.wait(pause)) {
    const auto reply = reply_from({}, client_.send(request_for({route})));
    if (reply.status() != 0 && (reply.status() < 502 || reply.status() > 504)) return;
    if (traffic.elapsed() < deadline) continue;
    throw Stopped("unreachable", fmt::format("cannot reach {}: {}", target_.url(),
                                             reply.status() == 0 ? reply.failure : "it answers " + reply.outcome()));
  }
}

void Prober::use_credential(const std::optional<Auth>& auth, std::string text) {
  auth_ = auth;
  credential_ = std::move(text);
}

}  // namespace pinproof::harness::infer
