#include "harness/wire/client.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "formats/text.hpp"
#include "formats/url.hpp"

namespace pinproof::harness {
namespace {

constexpr std::chrono::seconds longest_pause{60};
/// Tries at one request: while nothing else gets through either, and in all.
constexpr int most_idle_tries = 5;
constexpr int most_tries = 12;

std::optional<std::chrono::seconds> retry_after(const HttpResponse& response) {
  const auto value = response.headers.get("Retry-After");
  if (!value) return std::nullopt;
  if (const auto seconds = parse_digits(*value)) return std::chrono::seconds(*seconds);
  const auto now = time_shown(response).value_or(system_now());
  if (const auto date = date_in(response, "Retry-After", now)) return std::max(*date - now, std::chrono::seconds(0));
  return std::nullopt;
}

/// A 503 may come after the work was done, so a write is repeated only if the target invites it, or is known to turn
/// requests away with that status.
bool asks_to_slow_down(const HttpRequest& request, const HttpResponse& response, const Traffic& traffic) {
  return response.status == 429 ||
         (response.status == 503 &&
          (is_safe_method(request.method) || response.headers.has("Retry-After") || traffic.sheds_load()));
}

}  // namespace

std::optional<std::string> sign_of_outage(const Answer& answer) {
  if (!answer.response) return answer.failure;
  if (is_gateway_error(answer.response->status)) return fmt::format("it answers {}", answer.response->status);
  return std::nullopt;
}

std::optional<Instant> date_in(const HttpResponse& response, std::string_view header, Instant now) {
  const auto text = response.headers.get(header);
  const auto date = text ? parse_http_date(*text, now) : std::nullopt;
  return date ? std::optional(date->instant) : std::nullopt;
}

std::optional<Instant> time_shown(const HttpResponse& response) {
  const auto lines = response.headers.all("Date");
  const auto date = lines.empty() ? std::nullopt : parse_http_date(lines.front(), system_now());
  return date ? std::optional(date->instant) : std::nullopt;
}

Client::Client(std::unique_ptr<Connection> connection, Traffic& traffic)
    : connection_(std::move(connection)), traffic_(traffic) {}

std::vector<Answer> Client::send(std::span<const HttpRequest> requests) {
  std::vector<Answer> answers;
  while (!requests.empty()) {
    const auto batch = requests.first(std::min<std::size_t>(requests.size(), traffic_.concurrency()));
    requests = requests.subspan(batch.size());
    for (std::size_t i = 0; i < batch.size(); ++i) traffic_.await_turn(false);
    auto first_answers = connection_->send(batch);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      answers.push_back(settle(batch[i], std::move(first_answers[i]), false));
    }
  }
  return answers;
}

Answer Client::send(const HttpRequest& request) { return settle(request, send_once(request, false), false); }

Answer Client::send_regardless(const HttpRequest& request) { return settle(request, send_once(request, true), true); }

HttpResponse Client::reach(const std::string& url, const HttpRequest& request, Duration wait, Duration pause) {
  for (const auto deadline = traffic_.elapsed() + wait;; traffic_.wait(pause)) {
    auto answer = send(request);
    const auto outage = sign_of_outage(answer);
    if (!outage) return std::move(*answer.response);
    if (traffic_.elapsed() >= deadline) throw Stopped("unreachable", fmt::format("cannot reach {}: {}", url, *outage));
  }
}

Answer Client::send_once(const HttpRequest& request, bool urgent) {
  traffic_.await_turn(urgent);
  return std::move(connection_->send(std::span(&request, 1)).front());
}

Answer Client::settle(const HttpRequest& request, Answer answer, bool urgent) {
  if (answer.worth_retrying && is_safe_method(request.method)) answer = send_once(request, urgent);

  int idle_tries = 0;
  for (int tries = 1; answer.response && asks_to_slow_down(request, *answer.response, traffic_); ++tries) {
    const auto asked = retry_after(*answer.response);
    if (asked > longest_pause || ++idle_tries >= most_idle_tries || tries >= most_tries) {
      if (answer.response->status != 429) return answer;
      throw Stopped("rate-limited", fmt::format("{} {} keeps answering 429{}; lower --rate, or try later",
                                                request.method, path_of(request.target),
                                                asked ? fmt::format(" with Retry-After: {}", asked->count()) : ""));
    }
    const int progress = traffic_.progress();
    const Duration own_pause = std::chrono::milliseconds(100) * (1U << static_cast<unsigned>(idle_tries));
    traffic_.back_off(std::max<Duration>(asked.value_or(std::chrono::seconds(0)), own_pause));
    const bool was_unavailable = answer.response->status == 503;
    answer = send_once(request, urgent);
    if (was_unavailable && answer.response && answer.response->status < 500) traffic_.note_shed_load();
    if (traffic_.progress() != progress) idle_tries = 0;
  }
  if (answer.response) traffic_.answered(time_shown(*answer.response));
  return answer;
}

}  // namespace pinproof::harness
