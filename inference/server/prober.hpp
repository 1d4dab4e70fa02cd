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

/// One safe request.
struct Probe {
  enum class Credential { given, none, invalid };

  /// A path and query below the target's base path, percent-encoded.
  std::string endpoint;
  /// Each of these carries the value.
  std::vector<Selector> via;
  std::string value;
  Credential credential = Credential::given;
  bool is_options = false;
  /// Asks anew what has been asked before, to see whether the answer holds.
  bool is_repeat = false;
};

struct Reply {
  Probe probe;
  /// Its status is 0 if none came.
  HttpResponse response;
  /// Null if the body is not JSON.
  SharedJson json;
  ObservedShape shape;
  /// Why no response came.
  std::string failure;
  HttpRequest request;

  int status() const { return response.status; }
  bool succeeded() const { return response.succeeded(); }
  bool is_refused() const { return status() >= 400 && status() < 500; }
  bool is_crash() const { return status() == 0 || status() >= 500; }
  std::optional<std::string> header(std::string_view name) const { return response.headers.get(name); }
  /// The text of a scalar in the body.
  std::optional<std::string> text_at(const Pointer& pointer) const;
  /// "404", or "no answer" and why.
  std::string outcome() const;

  /// The versions that its headers name, and its body too if it is an error.
  std::vector<std::string> versions() const;
  /// Whether the status, the shape and the versions named are the same.
  bool looks_like(const Reply& other) const;
};

/// Sends each probe once, and no more than `most_requests` in all.
class Prober {
 public:
  static constexpr int most_requests = 400;

  Prober(Target target, Client& client) : target_(std::move(target)), client_(client) {}

  /// The reply lives as long as this. Throws Stopped.
  const Reply& send(const Probe& probe);
  /// Waits until the target answers. Throws Stopped if it does not.
  void reach(const std::vector<Probe>& probes, std::chrono::seconds wait);
  /// Whether `--exclude` keeps requests away from this path and query.
  bool is_excluded(const std::string& endpoint) const;
  /// Throws Stopped if a request to this path has succeeded and now finds nothing, which would be taken for a change.
  void require_still_there(const std::string& endpoint);
  /// Every reply so far.
  std::vector<const Reply*> replies() const { return in_order_; }
  /// Repeats do not count, so that passing trouble cannot change what is asked.
  int requests() const { return client_.traffic().requests() - client_.traffic().repeats(); }
  /// By the target's clock.
  Instant now() const { return client_.traffic().now(); }

  Target& target() { return target_; }
  /// How the credential goes, if there is one.
  const std::optional<Auth>& auth() const { return auth_; }
  void use_credential(const std::optional<Auth>& auth, std::string secret);

 private:
  HttpRequest request_for(const Probe& probe) const;
  bool is_excluded(const HttpRequest& request) const;

  Target target_;
  Client& client_;
  std::optional<Auth> auth_;
  std::string secret_;
  /// A request that has succeeded with the present credential.
  std::optional<HttpRequest> key_canary_;
  std::size_t kept_size_ = 0;
  std::map<std::string, Reply> replies_;
  std::vector<const Reply*> in_order_;
};

}  // namespace pinproof::inference
