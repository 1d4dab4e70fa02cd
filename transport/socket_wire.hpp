#pragma once

#include <chrono>

#include "transport/wire.hpp"

namespace pinproof::transport {

/// A socket in the clear, which it does not own.
class SocketWire final : public Wire {
 public:
  explicit SocketWire(int socket) : socket_(socket) {}

  Received receive(std::span<char> room) override;
  bool send(std::string_view bytes) override;
  void finish() override;

 private:
  int socket_;
};

/// How long each send and each receive may wait.
void limit_waits(int socket, std::chrono::milliseconds patience);
/// Lets the time pass. False, and at once, if the socket is shut down meanwhile.
bool wait_while_open(int socket, std::chrono::milliseconds time);
/// Discards what the client still sends, for a few seconds at most. To close a socket with bytes unread resets it,
/// and the client may then never see the response that it was sent.
void drain(int socket);

}  // namespace pinproof::transport
