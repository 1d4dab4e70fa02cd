#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include "formats/text/descriptor.hpp"
#include "transport/net/socket_stream.hpp"

struct ssl_ctx_st;
struct ssl_st;

namespace pinproof::transport {

struct UpstreamOptions {
  /// "https://example.com:8443".
  std::string origin;
  /// The prefix of every path: empty, or "/api" without a final slash.
  std::string base_path;
  /// Paths of PEM files. Each may be empty.
  std::string ca_file;
  /// Trusted beside OpenSSL's default locations, which are those of the system that built it, unless there is a
  /// `ca_file`.
  std::string system_ca_file;
  std::string client_certificate;
  std::string client_key;
  bool insecure = false;
};

/// The server behind a proxy.
struct Upstream {
  /// Throws InputError for an invalid TLS file.
  explicit Upstream(UpstreamOptions the_options);

  UpstreamOptions options;
  /// The value of the Host header.
  std::string authority;
  /// Null for plain HTTP.
  std::shared_ptr<ssl_ctx_st> tls;
};

struct UnreachableUpstream : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A connection to the upstream on behalf of one client. It waits for input as long as the client stays connected.
class UpstreamStream final : public Stream {
 public:
  /// Throws UnreachableUpstream.
  UpstreamStream(const Upstream& upstream, int client_socket);

  Received receive(std::span<char> buffer) override;
  bool send(std::string_view bytes) override;
  bool wait(std::chrono::milliseconds time) override { return plain_.wait(time); }

  /// Whether the upstream has closed the idle connection, or has sent something that nobody asked for.
  bool is_stale() const;
  /// Waits for input from either side. True if the upstream has some.
  bool has_input_before_client() const;
  /// From now on, also stop waiting once the client has stopped sending. For a response that may never end.
  void end_with_client() { ends_with_client_ = true; }

 private:
  bool await_input(short client_events) const;
  bool await_input_while_client_stays() const;
  void start_tls(const Upstream& upstream);

  Descriptor socket_;
  SocketStream plain_;
  int client_socket_;
  bool ends_with_client_ = false;
  std::shared_ptr<ssl_st> session_;
};

}  // namespace pinproof::transport
