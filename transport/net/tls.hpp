#pragma once

#include <memory>
#include <string>

#include "transport/net/socket_stream.hpp"

struct ssl_ctx_st;

namespace pinproof::transport {

/// A loaded server certificate and its private key.
class Tls {
 public:
  /// Both are paths of PEM files, and may be the same. Throws InputError.
  Tls(const std::string& certificate, const std::string& key);

  /// The handshake happens within the first `receive`.
  std::unique_ptr<SocketStream> secure(int socket) const;

 private:
  std::shared_ptr<ssl_ctx_st> context_;
};

}  // namespace pinproof::transport
