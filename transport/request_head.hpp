#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "formats/http/http.hpp"
#include "transport/channel.hpp"

namespace pinproof::transport {

/// The request line and the header lines together.
constexpr std::size_t max_head_size = std::size_t{64} << 10U;
constexpr std::size_t max_header_lines = 256;
/// Once chunks are joined and compression is undone.
constexpr std::size_t max_body_size = std::size_t{8} << 20U;

/// Why a request is not passed on.
struct Rejection {
  int status;
  std::string detail;
};
Rejection oversized_body();
Rejection undecodable_body();
/// For a request that stops short, whether its client has gone or fallen silent.
Rejection unfinished_request(const Channel& channel);

/// A request up to its body, and what it says of the body and the connection.
struct RequestHead {
  /// With a rejection, as much as was understood.
  HttpRequest request{.target = "/"};
  std::optional<Rejection> rejection;

  bool is_http_1_0 = false;
  bool keep_alive = false;
  bool expects_continue = false;
  bool chunked = false;
  std::size_t content_length = 0;
  /// "gzip", "deflate", "br" or nothing.
  std::string coding;

  bool has_body() const { return chunked || content_length > 0; }
};

/// Waits for the next request for as long as it takes. Nothing if the connection ends first.
///
/// cpp-httplib's reader will not do for a test double: it percent-decodes header values, drops empty ones, and refuses
/// methods that it does not know.
std::optional<RequestHead> read_request_head(Channel& channel);

}  // namespace pinproof::transport
