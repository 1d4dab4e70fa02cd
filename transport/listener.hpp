#pragma once

#include <string>

#include "transport/descriptor.hpp"

namespace pinproof::transport {

/// Whether only this machine can reach a name or address. Throws InputError if it is neither.
bool is_loopback(const std::string& host);

/// A listening socket. cpp-httplib's own shares a busy port, has a backlog of 5 and is inherited by child processes.
class Listener {
 public:
  /// Port 0 takes a free one. Throws InputError, with the system's reason.
  Listener(const std::string& host, int port);

  /// "127.0.0.1:43817" or "[::1]:43817": where a client on this machine finds it.
  const std::string& authority() const { return authority_; }

  /// Waits until a client knocks. False once `stop` has been called.
  bool wait() const;
  /// The client that knocked. If there is no descriptor, errno tells why.
  Descriptor accept() const;
  /// For any thread.
  void stop() const;

 private:
  Descriptor socket_;
  std::string authority_;
};

}  // namespace pinproof::transport
