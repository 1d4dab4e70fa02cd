#pragma once

#include <memory>
#include <string>

namespace pinproof::mock {

class Service;

struct ListenOptions {
  std::string host = "127.0.0.1";
  /// 0 takes a free one.
  int port = 0;
};

/// Serves HTTP on threads of its own from construction to destruction.
class HttpServer {
 public:
  /// The service must outlive this. Throws InputError if the address cannot be had.
  HttpServer(Service& service, const ListenOptions& options);
  HttpServer(const HttpServer&) = delete;
  HttpServer& operator=(const HttpServer&) = delete;
  ~HttpServer();

  /// "http://127.0.0.1:43817".
  std::string url() const;

 private:
  struct Running;
  std::unique_ptr<Running> running_;
};

}  // namespace pinproof::mock
