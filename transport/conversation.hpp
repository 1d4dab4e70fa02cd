#pragma once

#include <chrono>
#include <string_view>

#include "formats/http/http.hpp"
#include "transport/handler.hpp"
#include "transport/wire.hpp"

namespace pinproof::transport {

/// What a conversation needs of the world beyond its wire.
class Responder {
 public:
  virtual ~Responder() = default;

  virtual Reply handle(const HttpRequest& request) = 0;
  virtual HttpResponse reject(const HttpRequest& request, int status, std::string_view detail) = 0;
  /// Lets the time pass. False if the connection was ended meanwhile.
  virtual bool wait(std::chrono::milliseconds time) = 0;
};

/// Answers the requests that come over the wire, in order, until either side ends the connection.
void converse(Wire& wire, Responder& responder);

}  // namespace pinproof::transport
