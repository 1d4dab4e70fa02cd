#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "contract/contract.hpp"
#include "formats/http.hpp"

namespace pinproof::mock {

struct Credential {
  std::string name;
  std::string secret;
};

struct ServiceOptions {
  /// Stops the clock at this time. Without it the clock is the system's.
  std::optional<Instant> now;
  /// Secrets for the contract's keys, in place of those that the mock would choose.
  std::vector<Credential> keys;
  std::vector<std::string> faults;
};

/// A response, and how the transport is to deliver it.
struct Reply {
  HttpResponse response;
  std::chrono::milliseconds delay{};
  /// Close the connection without answering.
  bool drop = false;
};

/// The mock without its sockets. Safe to call from many threads.
class Service {
 public:
  /// Throws InputError for an unknown key or fault.
  Service(std::shared_ptr<const Contract> contract, const ServiceOptions& options);
  Service(const Service&) = delete;
  Service& operator=(const Service&) = delete;
  ~Service();

  /// `connection` tells one client connection from another.
  Reply handle(const HttpRequest& request, std::uint64_t connection = 0);
  /// The provider's own error for a request that the transport will not pass on, such as an oversized one.
  HttpResponse reject(const HttpRequest& request, int status, std::string_view detail);
  std::vector<Credential> credentials() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace pinproof::mock
