#include "transport/proxy/upstream.hpp"

#include <array>
#include <cerrno>
#include <new>
#include <system_error>

#include <fmt/format.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>
#include <poll.h>
#include <sys/socket.h>

#include "formats/http/url.hpp"
#include "formats/text/error.hpp"

namespace pinproof::transport {
namespace {

std::string last_tls_problem() {
  const char* reason = ERR_reason_error_string(ERR_peek_error());
  ERR_clear_error();
  return reason != nullptr ? reason : "the handshake failed";
}

std::shared_ptr<SSL_CTX> client_context(const UpstreamOptions& options) {
  std::shared_ptr<SSL_CTX> owner(SSL_CTX_new(TLS_client_method()), SSL_CTX_free);
  auto* context = owner.get();
  if (context == nullptr) throw std::bad_alloc();
  const auto require = [](int result, const std::string& file) {
    if (result != 1) throw InputError(fmt::format("cannot use {} (OpenSSL: {})", file, last_tls_problem()));
  };
  SSL_CTX_set_default_passwd_cb(context, [](char*, int, int, void*) { return -1; });
  SSL_CTX_set_verify(context, options.insecure ? SSL_VERIFY_NONE : SSL_VERIFY_PEER, nullptr);
  if (options.ca_file.empty()) {
    SSL_CTX_set_default_verify_paths(context);
    const auto& file = options.system_ca_file;
    if (!file.empty()) require(SSL_CTX_load_verify_locations(context, file.c_str(), nullptr), file);
  } else {
    require(SSL_CTX_load_verify_locations(context, options.ca_file.c_str(), nullptr), options.ca_file);
  }
  if (const auto& certificate = options.client_certificate; !certificate.empty()) {
    const auto& key = options.client_key.empty() ? certificate : options.client_key;
    require(SSL_CTX_use_certificate_chain_file(context, certificate.c_str()), certificate);
    require(SSL_CTX_use_PrivateKey_file(context, key.c_str(), SSL_FILETYPE_PEM), key);
  }
  return owner;
}

Descriptor connect_to(const Upstream& upstream) {
  const auto& authority = upstream.authority;
  const auto colon = authority.rfind(':');
  const bool has_port = colon != std::string::npos && !authority.ends_with(']');
  const std::string port = has_port ? authority.substr(colon + 1) : upstream.tls ? "443" : "80";
  const addrinfo hints{.ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  const std::string host(host_of(upstream.options.origin));
  if (const int error = getaddrinfo(host.c_str(), port.c_str(), &hints, &found); error != 0) {
    throw UnreachableUpstream(gai_strerror(error));
  }
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> addresses(found, freeaddrinfo);
  int error = 0;
  for (const auto* address = found; address != nullptr; address = address->ai_next) {
    Descriptor socket(close_on_exec(::socket(address->ai_family, SOCK_STREAM, 0)));
    // The limit for sending also applies to connecting.
    const timeval timeout{.tv_sec = 10};
    const int on = 1;
    setsockopt(socket.get(), SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout);
    setsockopt(socket.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    if (::connect(socket.get(), address->ai_addr, address->ai_addrlen) == 0) return socket;
    error = errno == EINPROGRESS ? ETIMEDOUT : errno;
  }
  throw UnreachableUpstream(std::generic_category().message(error));
}

}  // namespace

Upstream::Upstream(UpstreamOptions the_options)
    : options(std::move(the_options)),
      authority(options.origin.substr(options.origin.find("//") + 2)),
      tls(options.origin.starts_with("https:") ? client_context(options) : nullptr) {}

UpstreamStream::UpstreamStream(const Upstream& upstream, int client_socket)
    : socket_(connect_to(upstream)), plain_(socket_.get()), client_socket_(client_socket) {
  if (upstream.tls) start_tls(upstream);
}

void UpstreamStream::start_tls(const Upstream& upstream) {
  session_.reset(SSL_new(upstream.tls.get()), SSL_free);
  auto* session = session_.get();
  if (session == nullptr || SSL_set_fd(session, socket_.get()) != 1) throw std::bad_alloc();
  const std::string host(host_of(upstream.options.origin));
  if (X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(session), host.c_str()) != 1) {
    SSL_set1_host(session, host.c_str());
    SSL_set_tlsext_host_name(session, host.c_str());
  }
  ERR_clear_error();
  if (SSL_connect(session) == 1) {
    // A read must return after a record that has no data, so that the wait for the next can watch the client too.
    SSL_clear_mode(session, SSL_MODE_AUTO_RETRY);
    return;
  }
  const bool is_untrusted = !upstream.options.insecure && SSL_get_verify_result(session) != X509_V_OK;
  throw UnreachableUpstream(last_tls_problem() + (is_untrusted ? " (--cacert trusts a private CA)" : ""));
}

bool UpstreamStream::await_input(short client_events) const {
  if (session_ && SSL_has_pending(session_.get()) == 1) return true;
  std::array watched{pollfd{.fd = socket_.get(), .events = POLLIN},
                     pollfd{.fd = client_socket_, .events = client_events}};
  while (poll(watched.data(), watched.size(), -1) < 0 && errno == EINTR) {
  }
  return watched[0].revents != 0;
}

bool UpstreamStream::await_input_while_client_stays() const {
  if (ends_with_client_) {
    if (await_input(POLLIN)) return true;
    // The client has stopped sending, unless this is the start of its next request.
    char next = 0;
    if (recv(client_socket_, &next, 1, MSG_PEEK) <= 0) return false;
  }
  return await_input(POLLHUP);
}

bool UpstreamStream::has_input_before_client() const { return await_input(POLLIN); }

bool UpstreamStream::is_stale() const {
  pollfd watched{.fd = socket_.get(), .events = POLLIN};
  return poll(&watched, 1, 0) != 0;
}

Stream::Received UpstreamStream::receive(std::span<char> buffer) {
  while (await_input_while_client_stays()) {
    if (!session_) return plain_.receive(buffer);
    std::size_t size = 0;
    if (SSL_read_ex(session_.get(), buffer.data(), buffer.size(), &size) == 1) return {size};
    if (SSL_get_error(session_.get(), 0) != SSL_ERROR_WANT_READ) break;
  }
  return {};
}

bool UpstreamStream::send(std::string_view bytes) {
  std::size_t size = 0;
  return session_ ? SSL_write_ex(session_.get(), bytes.data(), bytes.size(), &size) == 1 : plain_.send(bytes);
}

}  // namespace pinproof::transport
