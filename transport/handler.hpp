#pragma once

#include <chrono>
#include <cstdint>
#include <string_view>

#include "formats/http/http.hpp"

namespace pinproof::transport {

/// The connection that a request came over.
struct ClientLink {
  /// Differs between connections.
  std::uint64_t number = 0;
  bool uses_tls = false;
};

/// A response, and how the server is to deliver it.
struct Reply {
  /// The response to HEAD has the body of GET, for the server to measure and leave out.
  HttpResponse response;
  std::chrono::milliseconds delay{};
  /// Close the connection without answering.
  bool drop = false;
};

/// What an HttpServer serves. It is called from many threads at once.
class Handler {
 public:
  virtual ~Handler() = default;

  virtual Reply handle(const HttpRequest& request, ClientLink link) = 0;
  /// The error response for a request that the server will not pass on, such as one that is too large.
  virtual HttpResponse reject(const HttpRequest& request, int status, std::string_view detail) = 0;
};

}  // namespace pinproof::transport
