#include "transport/net/listener.hpp"

#include <array>
#include <cerrno>
#include <cstring>
#include <system_error>

#include <fcntl.h>
#include <fmt/format.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>

#include "formats/text/error.hpp"

namespace pinproof::transport {
namespace {

struct SocketAddress {
  sockaddr_storage storage{};
  socklen_t size = sizeof storage;

  sockaddr* get() { return reinterpret_cast<sockaddr*>(&storage); }

  /// The host and the port, in digits.
  std::pair<std::string, std::string> numeric() {
    std::array<char, NI_MAXHOST> host{};
    std::array<char, NI_MAXSERV> port{};
    getnameinfo(get(), size, host.data(), host.size(), port.data(), port.size(), NI_NUMERICHOST | NI_NUMERICSERV);
    return {host.data(), port.data()};
  }
};

/// IPv4 is preferred, because a container often resolves "localhost" to ::1 but has no IPv6.
SocketAddress find_address(const std::string& host, int port) {
  const bool bracketed = host.starts_with('[') && host.ends_with(']');
  const auto name = bracketed ? host.substr(1, host.size() - 2) : host;
  const addrinfo hints{.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (const int error = getaddrinfo(name.c_str(), std::to_string(port).c_str(), &hints, &found); error != 0) {
    throw InputError(fmt::format("cannot listen on '{}': {}", host, gai_strerror(error)));
  }
  const addrinfo* chosen = found;
  while (chosen->ai_family != AF_INET && chosen->ai_next != nullptr) chosen = chosen->ai_next;
  SocketAddress address{.size = chosen->ai_addrlen};
  std::memcpy(&address.storage, chosen->ai_addr, address.size);
  freeaddrinfo(found);
  return address;
}

std::string authority_of(std::string_view host, std::string_view port) {
  if (host.find(':') != std::string_view::npos) return fmt::format("[{}]:{}", host, port);
  return fmt::format("{}:{}", host, port);
}

std::string reachable_authority(const Descriptor& socket) {
  SocketAddress address;
  getsockname(socket.get(), address.get(), &address.size);
  const auto [host, port] = address.numeric();
  if (host == "0.0.0.0") return authority_of("127.0.0.1", port);
  return authority_of(host == "::" ? "::1" : host, port);
}

bool enable_option(const Descriptor& socket, int level, int option) {
  const int on = 1;
  return setsockopt(socket.get(), level, option, &on, sizeof on) == 0;
}

}  // namespace

bool is_loopback(const std::string& host) {
  const auto digits = find_address(host, 0).numeric().first;
  return digits.starts_with("127.") || digits.starts_with("::ffff:127.") || digits == "::1";
}

Listener::Listener(const std::string& host, int port) {
  if (port < 0 || port > 65535) throw InputError(fmt::format("{} is not a port: expected 0 to 65535", port));
  auto address = find_address(host, port);
  socket_ = Descriptor(close_on_exec(socket(address.storage.ss_family, SOCK_STREAM, 0)));
  // SO_REUSEADDR lets a restarted server bind the port at once. Binding still fails if another process listens there.
  if (!socket_ || !stop_.input || fcntl(socket_.get(), F_SETFL, O_NONBLOCK) != 0 ||
      !enable_option(socket_, SOL_SOCKET, SO_REUSEADDR) || bind(socket_.get(), address.get(), address.size) != 0 ||
      listen(socket_.get(), SOMAXCONN) != 0) {
    const auto reason = std::generic_category().message(errno);
    const auto [digits, number] = address.numeric();
    throw InputError(fmt::format("cannot listen on {}: {}", authority_of(digits, number), reason));
  }
  authority_ = reachable_authority(socket_);
}

bool Listener::wait() const {
  std::array watched{pollfd{.fd = socket_.get(), .events = POLLIN}, pollfd{.fd = stop_.input.get(), .events = POLLIN}};
  while (poll(watched.data(), watched.size(), -1) < 0) {
  }
  return watched[0].revents == POLLIN && watched[1].revents == 0;
}

Descriptor Listener::accept() const {
  Descriptor client(close_on_exec(::accept(socket_.get(), nullptr, nullptr)));
  if (!client) return client;
  // On BSD systems, the new socket inherits O_NONBLOCK.
  fcntl(client.get(), F_SETFL, 0);
  enable_option(client, IPPROTO_TCP, TCP_NODELAY);
  return client;
}

void Listener::stop() const {
  while (write(stop_.output.get(), "x", 1) < 0 && errno == EINTR) {
  }
}

}  // namespace pinproof::transport
