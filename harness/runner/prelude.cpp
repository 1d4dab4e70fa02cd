#include "harness/runner/prelude.hpp"

#include <algorithm>

namespace pinproof::harness {

Prelude::Prelude(const Scenario& scenario) : last_step_(&scenario.steps.back()) {
  const auto follows_link = [](const Step& it) { return it.send.follow != Send::Follow::nothing; };
  // A scenario is exclusive if one request may affect the next.
  needs_every_step_ = scenario.exclusive || std::ranges::any_of(scenario.steps, follows_link);
}

std::shared_ptr<const std::vector<HttpRequest>> Prelude::before_requests(Client& client) {
  for (auto& write : client.take_recent_writes()) add(std::move(write));
  return requests_;
}

void Prelude::end_step(const Step& step, const HttpRequest& last) {
  const bool is_needed = needs_every_step_ || !step.name.empty() || !step.captures.empty();
  if (is_needed && is_safe(last) && &step != last_step_) add(last);
}

/// A check with many writes keeps the first ones, which create the records, and the last one.
void Prelude::add(HttpRequest request) {
  constexpr std::size_t most_requests = 10;
  auto requests = requests_ ? *requests_ : std::vector<HttpRequest>{};
  if (requests.size() == most_requests) requests.pop_back();
  requests.push_back(std::move(request));
  requests_ = std::make_shared<const std::vector<HttpRequest>>(std::move(requests));
}

}  // namespace pinproof::harness
