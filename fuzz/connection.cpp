// The input is everything that a client sends on one connection to the mock.

#include <algorithm>
#include <string>
#include <vector>

#include "formats/text/text.hpp"
#include "fuzz/fuzz.hpp"
#include "transport/http1/serve_requests.hpp"

namespace pinproof::fuzz {
namespace {

/// Delivers the bytes in pieces, answers each request with an echo of its target, and records the results.
struct Recording final : transport::Stream, transport::Handler {
  Recording(std::string_view input, std::size_t size) : unread(input), piece_size(size) {
    serve_requests(*this, *this, {}, [] {});
  }

  Received receive(std::span<char> buffer) override {
    const auto size = unread.copy(buffer.data(), std::min(buffer.size(), piece_size));
    unread.remove_prefix(size);
    return {size};
  }
  bool send(std::string_view bytes) override {
    output += bytes;
    return true;
  }

  transport::Reply handle(const HttpRequest& request, transport::ConnectionInfo /*link*/) override {
    require(!rejected, "nothing is served after a rejection");
    requests.push_back(request);
    return {{.status = 200, .headers = {{{"Echo", request.target + request.body.substr(0, 20)}}}, .body = "ok"}};
  }
  HttpResponse reject(const HttpRequest& /*request*/, int status, std::string_view detail) override {
    require(!rejected && status >= 400 && status != 500 && !detail.empty(), "one rejection, with its reason");
    rejected = true;
    return {.status = status};
  }
  bool wait(std::chrono::milliseconds /*time*/) override { return true; }

  std::string_view unread;
  std::size_t piece_size;
  std::string output;
  std::vector<HttpRequest> requests;
  bool rejected = false;
};

bool same_request(const HttpRequest& a, const HttpRequest& b) {
  return a.method == b.method && a.target == b.target && a.headers == b.headers && a.body == b.body;
}

void check_request(const HttpRequest& request) {
  require(is_token(request.method) && !request.target.empty(), "a request has a method and a target");
  for (const auto& [name, value] : request.headers.lines) {
    require(is_token(name) && value.find_first_of({"\r\n\0", 3}) == std::string::npos, "a header is one line");
  }
  const auto length = request.headers.get("Content-Length");
  const bool is_chunked = request.headers.has("Transfer-Encoding");
  require(!length || !is_chunked, "a body is framed in one way");
  if (is_chunked || request.headers.has("Content-Encoding")) return;
  require(std::ssize(request.body) == (length ? parse_digits(split_members(*length).at(0)) : 0),
          "a body is as long as Content-Length says");
}

/// Consumes and returns the head of the next response, skipping any 100 Continue.
std::string_view take_head(std::string_view& output) {
  const auto end = output.find("\r\n\r\n");
  require(output.starts_with("HTTP/1.1 ") && end != std::string_view::npos, "each request gets a response");
  const auto head = output.substr(0, end + 2);
  output.remove_prefix(end + 4);
  return head.starts_with("HTTP/1.1 100 ") ? take_head(output) : head;
}

void check_responses(const Recording& connection) {
  std::string_view output = connection.output;
  for (const auto& request : connection.requests) {
    require(take_head(output).starts_with("HTTP/1.1 200 "), "a request that was served gets its answer");
    if (request.method == "HEAD") continue;
    require(output.starts_with("ok"), "the body follows the head, whatever was echoed in it");
    output.remove_prefix(2);
  }
  if (connection.rejected) {
    require(take_head(output).find("\r\nConnection: close\r\n") != std::string_view::npos, "a rejection closes");
  }
  require(output.empty(), "nothing else is sent");
}

}  // namespace

void test_one(std::string_view input) {
  const Recording whole(input, input.size());
  std::ranges::for_each(whole.requests, check_request);
  check_responses(whole);

  const Recording in_pieces(input, 1 + (input.size() % 7));
  require(std::ranges::equal(whole.requests, in_pieces.requests, same_request) && whole.output == in_pieces.output,
          "how the bytes are cut into packets makes no difference");
}

}  // namespace pinproof::fuzz
