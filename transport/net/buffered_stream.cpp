#include "transport/net/buffered_stream.hpp"

namespace pinproof::transport {

void BufferedStream::write(std::string_view bytes) {
  constexpr std::size_t max_unsent = 65536;
  if (unsent_.size() + bytes.size() <= max_unsent) {
    unsent_ += bytes;
    return;
  }
  flush();
  broken_ = broken_ || !stream_.send(bytes);
}

void BufferedStream::flush() {
  if (!unsent_.empty()) broken_ = broken_ || !stream_.send(unsent_);
  unsent_.clear();
}

void BufferedStream::refill() {
  flush();
  const auto received = broken_ ? Stream::Received{} : stream_.receive(received_);
  unread_ = {received_.data(), received.size};
  timed_out_ = received.timed_out;
}

}  // namespace pinproof::transport
