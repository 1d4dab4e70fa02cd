#pragma once

#include <memory>
#include <span>
#include <vector>

#include "harness/wire/connection.hpp"
#include "harness/wire/traffic.hpp"

namespace pinproof::harness {

/// A gateway answers so while the service behind it is down.
inline bool is_gateway_error(int status) { return status >= 502 && status <= 504; }
/// Nothing if the answer came from a service that is up.
std::optional<std::string> sign_of_outage(const Answer& answer);

/// The HTTP date in a header, if it holds one. `now` gives a two-digit year its century.
std::optional<Instant> date_in(const HttpResponse& response, std::string_view header, Instant now);
/// The time that a response shows in Date.
std::optional<Instant> time_shown(const HttpResponse& response);

/// One thread's polite sender. It keeps to the run's caps, honours Retry-After, and tries a lost safe request again.
class Client {
 public:
  Client(std::unique_ptr<Connection> connection, Traffic& traffic);

  /// As many at a time as the run allows. Throws Stopped if the run is over or the target stays rate-limited.
  std::vector<Answer> send(std::span<const HttpRequest> requests);
  Answer send(const HttpRequest& request);
  /// Sends even though the run is over: for cleaning up.
  Answer send_regardless(const HttpRequest& request);

  /// Repeats the request, with a pause between, until the service at `url` is up. Throws Stopped after `wait`.
  HttpResponse reach(const std::string& url, const HttpRequest& request, Duration wait, Duration pause);

  Traffic& traffic() const { return traffic_; }

 private:
  Answer send_once(const HttpRequest& request, bool urgent);
  Answer settle(const HttpRequest& request, Answer answer, bool urgent);

  std::unique_ptr<Connection> connection_;
  Traffic& traffic_;
};

}  // namespace pinproof::harness
