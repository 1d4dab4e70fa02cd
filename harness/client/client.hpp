#pragma once

#include <memory>
#include <span>
#include <vector>

#include "harness/client/connection.hpp"
#include "harness/client/traffic.hpp"
#include "harness/client/trouble.hpp"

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
  std::vector<SendResult> send(std::span<const HttpRequest> requests);
  SendResult send(const HttpRequest& request);
  /// Sends even though the run is over: for cleaning up.
  SendResult send_regardless(const HttpRequest& request);

  /// Tries the requests in turn, with a pause after the last, until one shows that the service at `url` is up.
  /// Throws Stopped after `wait`.
  SendResult reach(const std::string& url, std::span<const HttpRequest> requests, Duration wait, Duration pause);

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
  std::vector<SendResult> send_together(std::span<const HttpRequest> requests, bool urgent);
  SendResult send_once(const HttpRequest& request, bool urgent);
  SendResult wait_out_rate_limit(const HttpRequest& request, SendResult answer, bool urgent);
  SendResult repeat_if_transient(const HttpRequest& request, SendResult answer, const Backoff& backoff, bool urgent);
  SendResult confirm(const HttpRequest& request, SendResult answer);
  void require_target_up();

  std::unique_ptr<Connection> connection_;
  Traffic& traffic_;
  int writes_sent_ = 0;
};

}  // namespace pinproof::harness
