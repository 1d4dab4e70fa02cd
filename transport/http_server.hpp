#pragma once

#include <memory>
#include <string>

namespace pinproof::transport {

class Handler;

struct ListenOptions {
  std::string host = "127.0.0.1";
  /// 0 chooses a free port.
  int port = 0;
  /// Paths of PEM files. A certificate enables HTTPS. If `tls_key` is empty, the certificate's file must contain the
  /// key.
  std::string tls_certificate;
  std::string tls_key;
};

/// Serves HTTP on threads of its own from construction to destruction.
class HttpServer {
 public:
  /// The handler must outlive the server. Throws InputError if the address is unavailable or a TLS file is invalid.
  HttpServer(Handler& handler, const ListenOptions& options);
  HttpServer(const HttpServer&) = delete;
  HttpServer& operator=(const HttpServer&) = delete;
  ~HttpServer();

  /// "http://127.0.0.1:43817".
  std::string url() const;

 private:
  struct Running;
  std::unique_ptr<Running> running_;
};

}  // namespace pinproof::transport
