#pragma once

#include <memory>
#include <span>
#include <vector>

#include "harness/wire/connection.hpp"
#include "harness/wire/traffic.hpp"
#include "harness/wire/trouble.hpp"

namespace pinproof::harness {

/// Ends a run in which every request gets a page like this one. `request` is a line such as "GET /widgets".
Stopped blocked_by_page(const std::string& url, const std::string& request, const HttpResponse& page);

/// One thread's polite sender. It keeps to the run's caps and waits out rate limits. It repeats a safe request that
/// meets transient trouble, so an error that it returns for one has lasted while the target answered other requests.
/// It repeats a write only if a rate limiter rejected it.
class Client {
 public:
  Client(std::unique_ptr<Connection> connection, Traffic& traffic);

  /// As many at a time as the run allows. Throws Stopped if the run is over, or the target is down or rate-limited.
  std::vector<Answer> send(std::span<const HttpRequest> requests);
  Answer send(const HttpRequest& request);
  /// Sends even though the run is over: for cleaning up.
  Answer send_regardless(const HttpRequest& request);

  /// Tries the requests in turn, with a pause after the last, until one shows that the service at `url` is up.
  /// Throws Stopped after `wait`.
  Answer reach(const std::string& url, std::span<const HttpRequest> requests, Duration wait, Duration pause);

  Traffic& traffic() const { return traffic_; }
  /// How many writes of this client may have been carried out.
  int writes_sent() const { return writes_sent_; }

 private:
  /// How to repeat a request that meets transient trouble. The pause doubles each time.
  struct Backoff {
    int repeats;
    std::chrono::milliseconds first_pause;
    std::chrono::seconds longest_wait;
  };
  static const Backoff patient;
  static const Backoff brief;

  Backoff usual_backoff() const;
  std::vector<Answer> send_together(std::span<const HttpRequest> requests, bool urgent);
  Answer send_once(const HttpRequest& request, bool urgent);
  Answer wait_out_rate_limit(const HttpRequest& request, Answer answer, bool urgent);
  Answer repeat_if_transient(const HttpRequest& request, Answer answer, const Backoff& backoff, bool urgent);
  Answer confirm(const HttpRequest& request, Answer answer);
  void require_target_up();

  std::unique_ptr<Connection> connection_;
  Traffic& traffic_;
  int writes_sent_ = 0;
};

}  // namespace pinproof::harness
