#pragma once

#include <chrono>
#include <cstdint>
#include <string_view>

#include "formats/http/http.hpp"

namespace pinproof::transport {

/// The connection that a request arrived on.
struct ConnectionInfo {
  /// Differs between connections.
  std::uint64_t number = 0;
  bool uses_tls = false;
};

/// A response, and how the server is to deliver it.
struct Reply {
  /// For HEAD, include the body of GET. The server uses it for Content-Length and does not send it.
  HttpResponse response;
  std::chrono::milliseconds delay{};
  /// Close the connection without answering.
  bool drop = false;
};

/// Answers the requests of an HttpServer. Called from many threads at once.
class Handler {
 public:
  virtual ~Handler() = default;

  virtual Reply handle(const HttpRequest& request, ConnectionInfo link) = 0;
  /// The error response for a request that the server rejects itself, for example because it is too large.
  virtual HttpResponse reject(const HttpRequest& request, int status, std::string_view detail) = 0;
};

}  // namespace pinproof::transport
