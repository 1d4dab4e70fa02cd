// The only file that uses cpp-httplib, to decode chunked bodies. The library offers that only inside a server, so a
// server is given a fake request head that says only that the body is chunked.

#include "transport/http1/request_body.hpp"

#include <algorithm>
#include <string>

#include <httplib.h>

#include "transport/http1/content_coding.hpp"

namespace pinproof::transport {
namespace {

/// The request that cpp-httplib reads: the fake head, then the real body.
class RequestStream final : public httplib::Stream {
 public:
  explicit RequestStream(BufferedStream& stream) : stream_(stream) {}

  ssize_t read(char* buffer, std::size_t size) override {
    if (position_ < fake_head.size()) return advance(fake_head.copy(buffer, size, position_));
    if (position_ > max_bytes) return fail(oversized_body());
    const auto piece = stream_.peek().substr(0, size);
    if (piece.empty()) return fail(unfinished_request(stream_));
    ending_ += piece.substr(piece.size() - std::min(piece.size(), blank_line.size()));
    ending_.erase(0, ending_.size() - std::min(ending_.size(), blank_line.size()));
    stream_.consume(piece.size());
    return advance(piece.copy(buffer, size));
  }

  /// Discards cpp-httplib's response to the fake request.
  ssize_t write(const char* /*bytes*/, std::size_t size) override { return static_cast<ssize_t>(size); }

  /// Why a read failed, if one did.
  const std::optional<Rejection>& failure() const { return failure_; }
  bool ended_with_blank_line() const { return ending_ == blank_line; }

  // Each release of cpp-httplib declares only some of these, so none can be marked `override`.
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
  static constexpr std::size_t max_bytes = 2 * max_body_size;
  static constexpr std::string_view fake_head = "POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n";
  static constexpr std::string_view blank_line = "\n\r\n";

  ssize_t advance(std::size_t size) {
    position_ += size;
    return static_cast<ssize_t>(size);
  }

  ssize_t fail(Rejection why) {
    failure_ = std::move(why);
    return -1;
  }

  BufferedStream& stream_;
  std::size_t position_ = 0;
  std::string ending_;
  std::optional<Rejection> failure_;
};

/// A cpp-httplib server for one body.
class ChunkDecoder final : private httplib::Server {
 public:
  ChunkDecoder(BufferedStream& stream, RequestHead& head) : stream_(stream), head_(head) {}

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
    // cpp-httplib treats a chunk that is longer than its declared size as the end of the body.
    if (!complete || !stream_.ended_with_blank_line()) return undecodable_body();
    head_.request.body = std::move(body);
    return std::nullopt;
  }

  RequestStream stream_;
  RequestHead& head_;
};

std::optional<Rejection> read_by_length(BufferedStream& stream, RequestHead& head) {
  for (auto& body = head.request.body; body.size() < head.content_length;) {
    const auto piece = stream.peek().substr(0, head.content_length - body.size());
    if (piece.empty()) return unfinished_request(stream);
    body += piece;
    stream.consume(piece.size());
  }
  return std::nullopt;
}

}  // namespace

std::optional<Rejection> read_request_body(BufferedStream& stream, RequestHead& head) {
  if (head.expects_continue) stream.write("HTTP/1.1 100 Continue\r\n\r\n");
  auto rejection = head.chunked ? ChunkDecoder(stream, head).decode() : read_by_length(stream, head);
  if (rejection || head.coding.empty() || head.request.body.empty()) return rejection;
  return decompress(head.coding, head.request.body);
}

}  // namespace pinproof::transport
