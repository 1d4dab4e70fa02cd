#include "transport/net/socket_stream.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <limits>

#include <poll.h>
#include <sys/socket.h>
#include <sys/time.h>

namespace pinproof::transport {
namespace {

/// Whether one of the events occurs, or the socket closes, before the deadline.
bool happens_by(int socket, short events, std::chrono::steady_clock::time_point deadline) {
  pollfd watched{.fd = socket, .events = events};
  while (true) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - std::chrono::steady_clock::now()).count();
    if (left <= 0) return false;
    if (poll(&watched, 1, static_cast<int>(std::min<long long>(left, std::numeric_limits<int>::max()))) > 0) {
      return true;
    }
  }
}

}  // namespace

SocketStream::SocketStream(int socket) : socket_(socket) {
  // How long a client may stay silent within a request, or leave a response unread. Between requests there is no limit.
  const timeval timeout{.tv_sec = 30};
  for (const int option : {SO_RCVTIMEO, SO_SNDTIMEO}) setsockopt(socket, SOL_SOCKET, option, &timeout, sizeof timeout);
}

Stream::Received SocketStream::receive(std::span<char> buffer) {
  while (true) {
    const auto size = recv(socket_, buffer.data(), buffer.size(), 0);
    if (size >= 0) return {static_cast<std::size_t>(size)};
    if (errno != EINTR) return {.timed_out = errno == EAGAIN};
  }
}

bool SocketStream::send(std::string_view bytes) {
  while (!bytes.empty()) {
    const auto size = ::send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (size < 0 && errno != EINTR) return false;
    if (size > 0) bytes.remove_prefix(static_cast<std::size_t>(size));
  }
  return true;
}

bool SocketStream::wait(std::chrono::milliseconds time) {
  return !happens_by(socket_, POLLHUP, std::chrono::steady_clock::now() + time);
}

void SocketStream::finish() {
  shutdown(socket_, SHUT_WR);
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(5);
  std::array<char, 16384> discarded;
  while (happens_by(socket_, POLLIN, deadline) && recv(socket_, discarded.data(), discarded.size(), 0) > 0) {
  }
}

}  // namespace pinproof::transport
