#pragma once

#include "harness/client/client.hpp"
#include "harness/requests/exchange.hpp"

namespace pinproof::harness {

/// One request got no response, although the target responds to other requests.
class NoResponse : public std::runtime_error {
 public:
  NoResponse(const HttpRequest& request, const SendResult& answer, bool is_violation = false);
  const HttpRequest& request() const { return *request_; }
  Failure cause() const { return cause_; }
  /// The connection breaks every time at this version, and not at another.
  bool is_violation() const { return is_violation_; }

 private:
  std::shared_ptr<const HttpRequest> request_;
  Failure cause_;
  bool is_violation_;
};

/// Sends the requests concurrently. Throws NoResponse, or Stopped if the target is down or an API key has expired.
std::vector<Exchange> send_all(const TargetInfo& info, Client& client, std::vector<PreparedRequest> batch);
Exchange send_call(const TargetInfo& info, Client& client, PreparedRequest prepared);
/// Sends even after the run has stopped. Returns nothing if there was no response.
std::optional<Exchange> send_regardless(Client& client, PreparedRequest prepared);

}  // namespace pinproof::harness
