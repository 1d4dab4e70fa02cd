#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "contract/contract.hpp"
#include "formats/schema/observed.hpp"
#include "harness/client/client.hpp"
#include "harness/options.hpp"

namespace pinproof::inference {

using harness::Stopped;

/// One read-only request.
struct Probe {
  enum class Credential { given, none, invalid };

  /// A path and query below the target's base path, percent-encoded.
  std::string path;
  /// Each of these selectors carries `value` as the version.
  std::vector<Selector> selectors;
  std::string value;
  Credential credential = Credential::given;
  bool is_options = false;
  /// Bypasses the reply to the first identical probe, to see whether the response is stable.
  bool is_repeat = false;
};

struct Reply {
  Probe probe;
  /// The status is 0 if there was no response.
  HttpResponse response;
  /// Null if the body is not JSON.
  SharedJson json;
  ObservedShape shape;
  /// Why there was no response.
  std::string failure;
  HttpRequest request;

  int status() const { return response.status; }
  bool succeeded() const { return response.succeeded(); }
  bool is_client_error() const { return pinproof::is_client_error(status()); }
  /// No response counts as a server error too.
  bool is_server_error() const { return status() == 0 || status() >= 500; }
  std::optional<std::string> header(std::string_view name) const { return response.headers.get(name); }
  /// The text of a scalar in the body.
  std::optional<std::string> text_at(const Pointer& pointer) const;
  /// For notes: "404", or "no response" with the reason.
  std::string outcome() const;

  /// The versions that the headers mention. For a 4xx response, also those in the body.
  std::vector<std::string> versions() const;
  /// Whether the status, the shape and the mentioned versions are equal.
  bool looks_like(const Reply& other) const;
};

/// Sends probes and caches the replies. Sends at most `max_requests` in total.
class Prober {
 public:
  static constexpr int max_requests = 400;

  Prober(harness::Target target, harness::Client& client) : target_(std::move(target)), client_(client) {}

  /// The reply lives as long as the prober. Throws Stopped.
  const Reply& send(const Probe& probe);
  const Reply& send(Probe probe, Probe::Credential credential);
  const Reply& send_again(const Reply& reply);
  /// Throws Stopped if the target does not respond in time.
  void wait_until_reachable(const std::vector<std::string>& paths, std::chrono::seconds wait);
  /// Whether `--exclude` matches this path.
  bool is_excluded(const std::string& path) const;
  /// Throws Stopped if the record at this path was deleted during the run, which would look like a version change.
  void require_not_deleted(const std::string& path);
  /// Every reply so far.
  std::vector<const Reply*> replies() const { return in_order_; }
  /// Retries are not counted, so that a transient failure cannot change which requests are sent.
  int requests_left() const { return max_requests - client_.traffic().requests() + client_.traffic().repeats(); }
  /// By the target's clock.
  Instant now() const { return client_.traffic().now(); }

  harness::Target& target() { return target_; }
  /// How the credential is sent, if there is a credential.
  const std::optional<Auth>& auth() const { return auth_; }
  void use_credential(const std::optional<Auth>& auth, std::string secret);

 private:
  HttpRequest request_for(const Probe& probe) const;
  bool is_excluded(const HttpRequest& request) const;

  harness::Target target_;
  harness::Client& client_;
  std::optional<Auth> auth_;
  std::string secret_;
  /// A request that has succeeded with the current credential. It shows whether the credential has expired.
  std::optional<HttpRequest> known_good_request_;
  std::size_t stored_size_ = 0;
  std::map<std::string, Reply> replies_;
  std::vector<const Reply*> in_order_;
};

}  // namespace pinproof::inference
