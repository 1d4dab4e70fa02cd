// The one file that knows cpp-httplib, which joins chunks. It offers that only as part of a server, so one is shown a
// stand-in for the request's head that says just that the body is chunked.

#include "transport/request_body.hpp"

#include <algorithm>
#include <string>

#include <httplib.h>

#include "transport/content_coding.hpp"

namespace pinproof::transport {
namespace {

/// One request as cpp-httplib is to see it: the stand-in, then the body from the channel.
class RequestStream final : public httplib::Stream {
 public:
  explicit RequestStream(Channel& channel) : channel_(channel) {}

  ssize_t read(char* room, std::size_t size) override {
    if (position_ < stand_in.size()) return advance(stand_in.copy(room, size, position_));
    if (position_ > most_bytes) return fail(oversized_body());
    const auto piece = channel_.peek().substr(0, size);
    if (piece.empty()) return fail(unfinished_request(channel_));
    ending_ += piece.substr(piece.size() - std::min(piece.size(), blank_line.size()));
    ending_.erase(0, ending_.size() - std::min(ending_.size(), blank_line.size()));
    channel_.consume(piece.size());
    return advance(piece.copy(room, size));
  }

  /// Its answer to the stand-in is for nobody.
  ssize_t write(const char* /*bytes*/, std::size_t size) override { return static_cast<ssize_t>(size); }

  /// Why a read failed, if one did.
  const std::optional<Rejection>& failure() const { return failure_; }
  bool ended_with_blank_line() const { return ending_ == blank_line; }

  // Each release of cpp-httplib asks for some of these, so none can be marked `override`.
  // NOLINTBEGIN(modernize-use-override)
#pragma GCC diagnostic push
#ifdef __clang__
#pragma GCC diagnostic ignored "-Winconsistent-missing-override"
#endif
  bool is_readable() const { return true; }
  bool is_writable() const { return true; }
  bool wait_readable() const { return true; }
  bool wait_writable() const { return true; }
  void get_remote_ip_and_port(std::string& /*ip*/, int& /*port*/) const {}
  void get_local_ip_and_port(std::string& /*ip*/, int& /*port*/) const {}
  socket_t socket() const { return INVALID_SOCKET; }
  time_t duration() const { return 0; }
#pragma GCC diagnostic pop
  // NOLINTEND(modernize-use-override)

 private:
  /// Room for the largest body and its chunks' framing. An endless chunk header ends here.
  static constexpr std::size_t most_bytes = 2 * max_body_size;
  static constexpr std::string_view stand_in = "POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n";
  static constexpr std::string_view blank_line = "\n\r\n";

  ssize_t advance(std::size_t size) {
    position_ += size;
    return static_cast<ssize_t>(size);
  }

  ssize_t fail(Rejection why) {
    failure_ = std::move(why);
    return -1;
  }

  Channel& channel_;
  std::size_t position_ = 0;
  std::string ending_;
  std::optional<Rejection> failure_;
};

/// A cpp-httplib server for one body.
class ChunkDecoder final : private httplib::Server {
 public:
  ChunkDecoder(Channel& channel, RequestHead& head) : stream_(channel), head_(head) {}

  std::optional<Rejection> decode() {
    std::optional<Rejection> rejection;
    Post("/", [&](const httplib::Request&, httplib::Response&, const httplib::ContentReader& reader) {
      rejection = take_body(reader);
    });
    process(*this);
    return rejection;
  }

 private:
  /// Later releases take the two ends' addresses too. The template lets the compiler see which release this is.
  template <typename Self>
  static void process(Self& self) {
    bool closed = false;
    if constexpr (requires { self.process_request(self.stream_, false, closed, nullptr); }) {
      self.process_request(self.stream_, false, closed, nullptr);
    } else {
      self.process_request(self.stream_, "", 0, "", 0, false, closed, nullptr);
    }
  }

  std::optional<Rejection> take_body(const httplib::ContentReader& reader) {
    std::string body;
    bool fits = true;
    const bool complete = reader([&](const char* bytes, std::size_t size) {
      fits = body.size() + size <= max_body_size;
      if (fits) body.append(bytes, size);
      return fits;
    });
    if (!fits) return oversized_body();
    if (stream_.failure()) return stream_.failure();
    // cpp-httplib takes a chunk that overruns its size for the end of the body.
    if (!complete || !stream_.ended_with_blank_line()) return undecodable_body();
    head_.request.body = std::move(body);
    return std::nullopt;
  }

  RequestStream stream_;
  RequestHead& head_;
};

std::optional<Rejection> read_by_length(Channel& channel, RequestHead& head) {
  for (auto& body = head.request.body; body.size() < head.content_length;) {
    const auto piece = channel.peek().substr(0, head.content_length - body.size());
    if (piece.empty()) return unfinished_request(channel);
    body += piece;
    channel.consume(piece.size());
  }
  return std::nullopt;
}

}  // namespace

std::optional<Rejection> read_request_body(Channel& channel, RequestHead& head) {
  if (head.expects_continue) channel.write("HTTP/1.1 100 Continue\r\n\r\n");
  auto rejection = head.chunked ? ChunkDecoder(channel, head).decode() : read_by_length(channel, head);
  if (rejection || head.coding.empty() || head.request.body.empty()) return rejection;
  return decompress(head.coding, head.request.body);
}

}  // namespace pinproof::transport
