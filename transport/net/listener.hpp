#pragma once

#include <string>

#include "formats/text/descriptor.hpp"

namespace pinproof::transport {

/// Whether a host name or address is reachable only from this machine. Throws InputError if it cannot be resolved.
bool is_loopback(const std::string& host);

/// A listening socket. cpp-httplib's listener shares a busy port, has a backlog of 5 and is inherited by child
/// processes.
class Listener {
 public:
  /// Port 0 chooses a free port. Throws InputError, with the system's reason.
  Listener(const std::string& host, int port);

  /// "127.0.0.1:43817" or "[::1]:43817": where a client on this machine finds it.
  const std::string& authority() const { return authority_; }

  /// Waits until a client connects. False once `stop` has been called.
  bool wait() const;
  /// On failure the descriptor is invalid, and errno has the reason.
  Descriptor accept() const;
  /// May be called from any thread.
  void stop() const;

 private:
  Descriptor socket_;
  /// Has input once the listener is stopped. Only Linux would wake a poll on a listening socket that is shut down.
  Pipe stop_ = open_pipe();
  std::string authority_;
};

}  // namespace pinproof::transport
