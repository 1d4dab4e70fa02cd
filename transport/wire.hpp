#pragma once

#include <chrono>
#include <cstddef>
#include <span>
#include <string_view>

namespace pinproof::transport {

/// Carries a connection's bytes, in the clear or through TLS.
class Wire {
 public:
  struct Received {
    /// 0 if the connection has ended or the wait has.
    std::size_t size = 0;
    bool timed_out = false;
  };

  virtual ~Wire() = default;

  virtual Received receive(std::span<char> room) = 0;
  /// Sends all of it, or fails.
  virtual bool send(std::string_view bytes) = 0;
  /// Sleeps. Returns false at once if the connection is shut down during that time.
  virtual bool wait(std::chrono::milliseconds time) = 0;
};

}  // namespace pinproof::transport
