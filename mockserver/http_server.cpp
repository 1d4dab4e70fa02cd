#include "mockserver/http_server.hpp"

#include <cerrno>
#include <chrono>
#include <optional>
#include <thread>

#include "mockserver/service.hpp"
#include "mockserver/transport/connections.hpp"
#include "mockserver/transport/conversation.hpp"
#include "mockserver/transport/listener.hpp"
#include "mockserver/transport/socket_wire.hpp"
#include "mockserver/transport/tls.hpp"

namespace pinproof::mock {
namespace {

constexpr std::size_t max_connections = 4096;
/// How long a client may fall silent within a request, or leave a response unread. Between requests there is no limit.
constexpr std::chrono::seconds client_patience{30};

class ServiceResponder final : public Responder {
 public:
  ServiceResponder(Service& service, Connection& connection, bool uses_tls)
      : service_(service), connection_(connection), link_{connection.number, uses_tls} {}

  Reply handle(const HttpRequest& request) override {
    connection_.note_activity();
    return service_.handle(request, link_);
  }
  HttpResponse reject(const HttpRequest& request, int status, std::string_view detail) override {
    return service_.reject(request, status, detail);
  }
  bool wait(std::chrono::milliseconds time) override { return wait_while_open(connection_.socket.get(), time); }

 private:
  Service& service_;
  Connection& connection_;
  ClientLink link_;
};

std::optional<Tls> tls_for(const ListenOptions& options) {
  if (options.tls_certificate.empty()) return std::nullopt;
  return Tls(options.tls_certificate, options.tls_key.empty() ? options.tls_certificate : options.tls_key);
}

}  // namespace

struct HttpServer::Running {
  Running(Service& service, const ListenOptions& options)
      : tls(tls_for(options)),
        listener(options.host, options.port),
        connections(max_connections, [this, &service](Connection& connection) { serve(service, connection); }),
        acceptor(&Running::accept_clients, this) {}

  ~Running() {
    listener.stop();
    acceptor.join();
  }

  void accept_clients() {
    while (listener.wait()) {
      if (auto socket = listener.accept()) {
        connections.add(std::move(socket));
      } else if (errno == EMFILE || errno == ENFILE || errno == ENOBUFS || errno == ENOMEM) {
        connections.make_room();
      }
    }
  }

  void serve(Service& service, Connection& connection) const {
    const int socket = connection.socket.get();
    limit_waits(socket, client_patience);
    const auto wire = tls ? tls->secure(socket) : std::make_unique<SocketWire>(socket);
    ServiceResponder responder(service, connection, tls.has_value());
    converse(*wire, responder);
    wire->finish();
    drain(socket);
  }

  std::optional<Tls> tls;
  Listener listener;
  Connections connections;
  std::thread acceptor;
};

HttpServer::HttpServer(Service& service, const ListenOptions& options)
    : running_(std::make_unique<Running>(service, options)) {}

HttpServer::~HttpServer() = default;

std::string HttpServer::url() const {
  return (running_->tls ? "https://" : "http://") + running_->listener.authority();
}

}  // namespace pinproof::mock
