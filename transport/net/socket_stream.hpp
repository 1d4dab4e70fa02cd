#pragma once

#include "transport/net/stream.hpp"

namespace pinproof::transport {

/// An unencrypted connection. Does not own the socket.
class SocketStream : public Stream {
 public:
  explicit SocketStream(int socket);

  Received receive(std::span<char> buffer) override;
  bool send(std::string_view bytes) override;
  bool wait(std::chrono::milliseconds time) override;
  /// Stops sending, then discards the client's remaining input for a few seconds at most. Closing a socket with unread
  /// input resets the connection, and the client could lose the response.
  virtual void finish();

 private:
  int socket_;
};

}  // namespace pinproof::transport
