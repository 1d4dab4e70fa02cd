#pragma once

#include <memory>
#include <string>

namespace pinproof::transport {

class Handler;

struct ListenOptions {
  std::string host = "127.0.0.1";
  /// 0 takes a free one.
  int port = 0;
  /// Paths of PEM files. With a certificate it serves HTTPS; without a key, the certificate's file must hold that too.
  std::string tls_certificate;
  std::string tls_key;
};

/// Serves HTTP on threads of its own from construction to destruction.
class HttpServer {
 public:
  /// The handler must outlive this. Throws InputError if the address cannot be had or the TLS files will not do.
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
