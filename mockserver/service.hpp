#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "contract/contract.hpp"
#include "formats/http/http.hpp"
#include "reports/result.hpp"
#include "transport/handler.hpp"

namespace pinproof::mock {

class Instance;

struct Credential {
  std::string name;
  std::string secret;
};

struct ServiceOptions {
  std::function<Instant()> system_clock = system_now;
  /// Stops the clock at this time. Without it the clock is the system's.
  std::optional<Instant> now;
  /// Secrets for the contract's keys, in place of those that the mock would choose.
  std::vector<Credential> keys;
  std::vector<std::string> faults;
  /// Does today what the provider may do without notice.
  bool future = false;
  /// What the control API wants as a bearer token. Without one, it answers only requests whose Host is loopback.
  std::string control_token;
  /// Gets one line for each request to the API, with no secret and no newline. Called from many threads at once.
  std::function<void(std::string_view line)> log;
};

/// The mock without its sockets. Safe to call from many threads.
class Service final : public transport::Handler {
 public:
  /// Throws InputError for an unknown key or fault.
  Service(const std::shared_ptr<const Contract>& contract, const ServiceOptions& options);
  Service(const Service&) = delete;
  Service& operator=(const Service&) = delete;
  ~Service() override;

  /// Serves the API and, under /_pinproof/, the control API.
  transport::Reply handle(const HttpRequest& request, transport::ClientLink link = {}) override;
  /// The provider's own error for a request that the transport will not pass on, such as an oversized one.
  HttpResponse reject(const HttpRequest& request, int status, std::string_view detail) override;
  std::vector<Credential> credentials() const;
  /// What the requests since the last reset show of the client. It holds none of the keys' secrets.
  reports::Report client_verdict() const;

 private:
  std::unique_ptr<Instance> instance_;
};

}  // namespace pinproof::mock
