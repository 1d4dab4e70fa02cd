#pragma once

#include <array>
#include <string>
#include <string_view>

#include "transport/wire.hpp"

namespace pinproof::transport {

/// Buffers a wire both ways, for as long as the connection lasts. A request thus costs one read and one write, and one
/// that arrives on the heels of another is not lost.
class Channel {
 public:
  explicit Channel(Wire& wire) : wire_(wire) {}

  /// What has come and has not been consumed, waiting for more if that is nothing. Empty if no more came.
  std::string_view peek() {
    if (unread_.empty()) refill();
    return unread_;
  }
  void consume(std::size_t size) { unread_.remove_prefix(size); }
  /// Whether `peek` gave nothing because the client is silent, and not because it has gone.
  bool timed_out() const { return timed_out_; }

  /// The bytes are sent before the next wait for input, if not sooner.
  void write(std::string_view bytes);
  void flush();
  /// Whether a send has failed.
  bool broken() const { return broken_; }

 private:
  void refill();

  Wire& wire_;
  std::array<char, 16384> received_;
  std::string_view unread_;
  std::string unsent_;
  bool timed_out_ = false;
  bool broken_ = false;
};

}  // namespace pinproof::transport
