// The one file that knows cpp-httplib, which reads bodies (chunked, compressed, after a 100 Continue) and writes
// responses. It is shown a stand-in for each request's head that tells only how the body comes, so it has no Range to
// cut by, no Accept-Encoding to compress for, and no method or header to take offence at.

#include "mockserver/transport/conversation.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include <httplib.h>

#include "formats/text.hpp"
#include "mockserver/transport/channel.hpp"
#include "mockserver/transport/request_head.hpp"

namespace pinproof::mock {
namespace {

std::string stand_in_for(const RequestHead& head) {
  if (head.rejection || !head.has_body()) return "GET / HTTP/1.1\r\n\r\n";
  std::string text = "POST / HTTP/1.1\r\n";
  text += head.chunked ? "Transfer-Encoding: chunked" : "Content-Length: " + std::to_string(head.content_length);
  if (!head.coding.empty()) text += "\r\nContent-Encoding: " + head.coding;
  if (head.expects_continue) text += "\r\nExpect: 100-continue";
  return text + "\r\n\r\n";
}

/// One request as cpp-httplib is to see it: the stand-in, then the body from the channel.
class RequestStream final : public httplib::Stream {
 public:
  RequestStream(Channel& channel, std::string stand_in) : channel_(channel), stand_in_(std::move(stand_in)) {}

  ssize_t read(char* room, std::size_t size) override {
    if (position_ < stand_in_.size()) return advance(stand_in_.copy(room, size, position_));
    if (position_ > most_bytes) return fail(oversized_body());
    const auto piece = channel_.peek().substr(0, size);
    if (piece.empty()) return fail(unfinished_request(channel_));
    ending_ += piece.substr(piece.size() - std::min(piece.size(), blank_line.size()));
    ending_.erase(0, ending_.size() - std::min(ending_.size(), blank_line.size()));
    channel_.consume(piece.size());
    return advance(piece.copy(room, size));
  }

  ssize_t write(const char* bytes, std::size_t size) override {
    if (!muted_) channel_.write({bytes, size});
    return static_cast<ssize_t>(size);
  }

  /// Why a read failed, if one did.
  const std::optional<Rejection>& failure() const { return failure_; }
  bool ended_with_blank_line() const { return ending_ == blank_line; }
  /// Nothing more reaches the client.
  void mute() { muted_ = true; }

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
  /// Room for the largest body and its chunks' framing. An endless chunk header or empty compressed blocks end here.
  static constexpr std::size_t most_bytes = 2 * max_body_size;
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
  std::string stand_in_;
  std::size_t position_ = 0;
  std::string ending_;
  std::optional<Rejection> failure_;
  bool muted_ = false;
};

/// Gives cpp-httplib exactly the response's headers, in place of those that it adds by itself, and its framing.
void frame_response(HttpResponse response, const RequestHead& head, httplib::Response& out) {
  const bool has_content = response.status >= 200 && response.status != 204 && response.status != 304;
  out.headers.clear();
  for (auto& [name, value] : response.headers.lines) {
    if (equal_ignoring_case(name, "Content-Length")) continue;
    // Part of a value may come from the request, and must not start a line of its own.
    std::ranges::replace_if(value, [](char byte) { return byte == '\r' || byte == '\n' || byte == '\0'; }, ' ');
    out.headers.emplace(std::move(name), std::move(value));
  }
  if (has_content) out.headers.emplace("Content-Length", std::to_string(response.body.size()));
  if (!head.keep_alive || head.is_http_1_0) out.headers.emplace("Connection", head.keep_alive ? "keep-alive" : "close");
  out.status = response.status;
  if (has_content && head.request.method != "HEAD") out.body = std::move(response.body);
}

/// A cpp-httplib server for one connection.
class Conversation final : private httplib::Server {
 public:
  Conversation(Wire& wire, Responder& responder) : channel_(wire), responder_(responder) {
    set_pre_routing_handler([this](const httplib::Request&, httplib::Response&) {
      return head_->rejection || !head_->has_body() ? HandlerResponse::Handled : HandlerResponse::Unhandled;
    });
    Post("/", [this](const httplib::Request&, httplib::Response&, const httplib::ContentReader& reader) {
      head_->rejection = read_body(reader);
    });
    // This handler has the last word before a response is written.
    set_post_routing_handler([this](const httplib::Request&, httplib::Response& out) { respond(out); });
  }

  void run() {
    while ((head_ = read_request_head(channel_))) {
      stream_.emplace(channel_, stand_in_for(*head_));
      process(*this);
      if (!head_->keep_alive || channel_.broken()) break;
    }
    channel_.flush();
  }

 private:
  /// Later releases take the two ends' addresses too. The template lets the compiler see which release this is.
  template <typename Self>
  static void process(Self& self) {
    bool closed = false;
    if constexpr (requires { self.process_request(*self.stream_, false, closed, nullptr); }) {
      self.process_request(*self.stream_, false, closed, nullptr);
    } else {
      self.process_request(*self.stream_, "", 0, "", 0, false, closed, nullptr);
    }
  }

  std::optional<Rejection> read_body(const httplib::ContentReader& reader) {
    std::string body;
    bool fits = true;
    const bool complete = reader([&](const char* bytes, std::size_t size) {
      fits = body.size() + size <= max_body_size;
      if (fits) body.append(bytes, size);
      return fits;
    });
    if (!fits) return oversized_body();
    if (stream_->failure()) return stream_->failure();
    // cpp-httplib takes a chunk that overruns its size for the end of the body.
    if (!complete || (head_->chunked && !stream_->ended_with_blank_line())) {
      return Rejection{400, "the body is not chunked or compressed as its headers say"};
    }
    head_->request.body = std::move(body);
    return std::nullopt;
  }

  Reply find_reply() {
    if (head_->rejection) {
      // Where the next request starts is no longer known.
      head_->keep_alive = false;
      return {responder_.reject(head_->request, head_->rejection->status, head_->rejection->detail)};
    }
    try {
      return responder_.handle(head_->request);
    } catch (const std::exception& error) {
      return {responder_.reject(head_->request, 500, error.what())};
    }
  }

  void respond(httplib::Response& out) {
    auto reply = find_reply();
    if (reply.delay.count() > 0) {
      channel_.flush();
      if (!responder_.wait(reply.delay)) reply.drop = true;
    }
    if (reply.drop) {
      stream_->mute();
      head_->keep_alive = false;
    }
    frame_response(std::move(reply.response), *head_, out);
  }

  Channel channel_;
  Responder& responder_;
  /// Both are of the request in hand.
  std::optional<RequestHead> head_;
  std::optional<RequestStream> stream_;
};

}  // namespace

void converse(Wire& wire, Responder& responder) { Conversation(wire, responder).run(); }

}  // namespace pinproof::mock
