#pragma once

#include <chrono>
#include <cstddef>
#include <span>
#include <string_view>

namespace pinproof::transport {

/// The bytes of one connection, with or without TLS.
class Stream {
 public:
  struct Received {
    /// 0 after a timeout or the end of the connection.
    std::size_t size = 0;
    bool timed_out = false;
  };

  virtual ~Stream() = default;

  virtual Received receive(std::span<char> buffer) = 0;
  /// Sends all the bytes, or returns false.
  virtual bool send(std::string_view bytes) = 0;
  /// Sleeps. Returns false at once if the connection is shut down during that time.
  virtual bool wait(std::chrono::milliseconds time) = 0;
};

}  // namespace pinproof::transport
