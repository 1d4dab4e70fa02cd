#include "transport/channel.hpp"

namespace pinproof::transport {

void Channel::write(std::string_view bytes) {
  constexpr std::size_t most_unsent = 65536;
  if (unsent_.size() + bytes.size() <= most_unsent) {
    unsent_ += bytes;
    return;
  }
  flush();
  broken_ = broken_ || !wire_.send(bytes);
}

void Channel::flush() {
  if (!unsent_.empty()) broken_ = broken_ || !wire_.send(unsent_);
  unsent_.clear();
}

void Channel::refill() {
  flush();
  const auto received = broken_ ? Wire::Received{} : wire_.receive(received_);
  unread_ = {received_.data(), received.size};
  timed_out_ = received.timed_out;
}

}  // namespace pinproof::transport
