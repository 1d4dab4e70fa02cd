#include "transport/http1/serve_requests.hpp"

#include <random>
#include <stdexcept>
#include <string>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "transport/http1/request_head.hpp"

namespace pinproof::transport {
namespace {

/// A client that has finished sending, and a handler that gives the same reply to every request.
struct FakeConnection final : Stream, Handler {
  std::string input;
  std::size_t piece_size = 4096;
  bool falls_silent = false;
  Reply reply{{.status = 200, .body = "ok"}};
  bool throws = false;
  bool stays_open = true;

  std::size_t position = 0;
  std::string output;
  std::vector<HttpRequest> handled;
  std::string rejected;
  std::string output_before_wait;

  FakeConnection& run(std::string bytes) {
    input = std::move(bytes);
    serve_requests(*this, *this, {}, [] {});
    return *this;
  }

  Received receive(std::span<char> buffer) override {
    const auto size = input.copy(buffer.data(), std::min(buffer.size(), piece_size), position);
    position += size;
    return {size, size == 0 && std::exchange(falls_silent, false)};
  }
  bool send(std::string_view bytes) override {
    output += bytes;
    return true;
  }

  Reply handle(const HttpRequest& request, ConnectionInfo /*link*/) override {
    if (throws) throw std::runtime_error("it broke");
    handled.push_back(request);
    return reply;
  }
  HttpResponse reject(const HttpRequest& /*request*/, int status, std::string_view detail) override {
    rejected = std::to_string(status) + " " + std::string(detail);
    return {.status = status};
  }
  bool wait(std::chrono::milliseconds /*time*/) override {
    output_before_wait = output;
    return stays_open;
  }
};

const std::string plain_get = "GET / HTTP/1.1\r\nHost: a\r\n\r\n";
const std::string plain_ok = "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok";
const std::string chunked_post = "POST / HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n";

TEST(ServeRequests, PassesTheHeadOnByteForByte) {
  const auto request =
      FakeConnection()
          .run(
              "PURGE /a%2Fb//../c?x=%zz?&y HTTP/1.1\r\nHost: a\r\nV: 1%2E0\r\nEmpty:\r\nv:\t caf\xE9, +\t \r\n"
              "Range: nonsense\n\r\n")
          .handled.at(0);
  EXPECT_EQ(request.method, "PURGE");
  EXPECT_EQ(request.target, "/a%2Fb//../c?x=%zz?&y");
  EXPECT_EQ(request.headers,
            (Headers{{{"Host", "a"}, {"V", "1%2E0"}, {"Empty", ""}, {"v", "caf\xE9, +"}, {"Range", "nonsense"}}}));
}

TEST(ServeRequests, TakesAWholeUrlAsItsPathAndQuery) {
  EXPECT_EQ(FakeConnection().run("GET http://example.com/a?b HTTP/1.1\r\nHost: a\r\n\r\n").handled.at(0).target,
            "/a?b");
  EXPECT_EQ(FakeConnection().run("GET https://example.com?b HTTP/1.1\r\nHost: a\r\n\r\n").handled.at(0).target, "/?b");
}

TEST(ServeRequests, FindsEveryBodyHoweverTheBytesArrive) {
  const auto requests =
      "POST / HTTP/1.1\r\nHost: a\r\n\r\nGET / HTTP/1.1\r\nHost: a\r\ncontent-length: 3\r\n\r\none\r\n" + chunked_post +
      "1;note\r\nt\r\n2\r\nwo\r\n0\r\n\r\n" + plain_get;
  for (std::size_t size = 1; size <= requests.size(); ++size) {
    FakeConnection connection;
    connection.piece_size = size;
    std::vector<std::string> bodies;
    for (const auto& request : connection.run(requests).handled) bodies.push_back(request.body);
    ASSERT_THAT(bodies, testing::ElementsAre("", "one", "two", "")) << "in pieces of " << size;
  }
}

TEST(ServeRequests, AddsNothingToAResponseButItsLength) {
  FakeConnection connection;
  connection.reply.response.headers = {{{"Link", "<b>"}, {"Link", "<a>"}, {"X", "1\r\nY: 2"}, {"content-length", "9"}}};
  EXPECT_EQ(connection.run("GET / HTTP/1.1\r\nHost: a\r\nRange: bytes=0-0\r\nAccept-Encoding: br, gzip\r\n\r\n").output,
            "HTTP/1.1 200 OK\r\nContent-Length: 2\r\nLink: <b>\r\nLink: <a>\r\nX: 1  Y: 2\r\n\r\nok");
}

TEST(ServeRequests, KeepsTheOrderOfHeadersAndNamesAnyStatus) {
  FakeConnection connection;
  connection.reply.response = {.status = 422, .headers = {{{"Z", "1"}, {"A", "2"}}}};
  EXPECT_EQ(connection.run(plain_get).output,
            "HTTP/1.1 422 Unprocessable Content\r\nContent-Length: 0\r\nZ: 1\r\nA: 2\r\n\r\n");
  FakeConnection unregistered;
  unregistered.reply.response = {.status = 499};
  EXPECT_EQ(unregistered.run(plain_get).output, "HTTP/1.1 499 \r\nContent-Length: 0\r\n\r\n");
}

TEST(ServeRequests, SendsNoBodyWhereNoneMayBe) {
  EXPECT_EQ(FakeConnection().run("HEAD / HTTP/1.1\r\nHost: a\r\n\r\n").output,
            "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\n");
  FakeConnection connection;
  connection.reply.response.status = 204;
  EXPECT_EQ(connection.run(plain_get).output, "HTTP/1.1 204 No Content\r\n\r\n");
}

TEST(ServeRequests, EndsWhenTheClientAsks) {
  const std::string last = "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 2\r\n\r\nok";
  EXPECT_EQ(FakeConnection().run("GET / HTTP/1.1\r\nHost: a\r\nConnection: TE, Close\r\n\r\n" + plain_get).output,
            last);
  EXPECT_EQ(FakeConnection().run("GET / HTTP/1.0\r\n\r\n" + plain_get).output, last);
  EXPECT_EQ(FakeConnection().run("GET / HTTP/1.0\r\nConnection: keep-alive\r\n\r\n" + plain_get).output,
            "HTTP/1.1 200 OK\r\nConnection: keep-alive\r\nContent-Length: 2\r\n\r\nok" + plain_ok);
}

TEST(ServeRequests, SendsContinueOnlyForAnAcceptableBody) {
  const std::string start = "PUT / HTTP/1.1\r\nHost: a\r\nExpect: 100-Continue\r\nContent-Length: ";
  EXPECT_EQ(FakeConnection().run(start + "1\r\n\r\nx").output, "HTTP/1.1 100 Continue\r\n\r\n" + plain_ok);
  EXPECT_THAT(FakeConnection().run(start + "8388609\r\n\r\n").output, testing::StartsWith("HTTP/1.1 413 "));
}

TEST(ServeRequests, RejectsWhatItCannotReadAndThenEnds) {
  const std::string post = "POST / HTTP/1.1\r\nHost: a\r\n";
  const std::string bad_line = "400 the request line is not a method, a target and an HTTP version";
  const std::string bad_header = "400 a header line does not start with a name and a colon";
  const std::string bad_body = "400 the body is not chunked or compressed as its headers say";
  std::string many_lines = post;
  for (std::size_t line = 0; line < max_header_lines; ++line) many_lines += "A: b\r\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"\x16\x03\x01", "400 this is not plain HTTP"},
      {"GET /\r\n\r\n", bad_line},
      {"GET /a b HTTP/1.1\r\nHost: a\r\n\r\n", bad_line},
      {"GET /\x1b HTTP/1.1\r\nHost: a\r\n\r\n", bad_line},
      {"PRI * HTTP/2.0\r\n\r\n", "505 only HTTP/1.1 and HTTP/1.0 are served"},
      {"GET /" + std::string(max_head_size, 'a'), "414 the request line is longer than 64 KiB"},
      {post + "A: " + std::string(max_head_size, 'a'), "431 the headers are larger than 64 KiB"},
      {many_lines, "431 there are more than 256 header lines"},
      {post + "A : b\r\n\r\n", bad_header},
      {post + "A: b\r\n folded\r\n\r\n", bad_header},
      {post + "A: b\rc\r\n\r\n", "400 a header's value holds a carriage return or a null byte"},
      {post + "Content-Length: -1\r\n\r\n", "400 Content-Length is not one number"},
      {post + "Content-Length: 1\r\nContent-Length: 2\r\n\r\n", "400 Content-Length is not one number"},
      {post + "Content-Length: 99999999999999999999999\r\n\r\n", "413 the body is larger than 8 MiB"},
      {post + "Content-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n",
       "400 Content-Length and Transfer-Encoding were both sent"},
      {post + "Transfer-Encoding: gzip\r\n\r\n", "400 Transfer-Encoding is not chunked"},
      {post + "Content-Length: 1\r\nContent-Encoding: zstd\r\n\r\nx",
       "415 Content-Encoding is not gzip, deflate or br"},
      {post + "Content-Length: 4\r\nContent-Encoding: gzip\r\n\r\nnope", bad_body},
      {post + "Content-Length: 400\r\n\r\n", "400 the request ends before it is complete"},
      {chunked_post + "zz\r\n", bad_body},
      {chunked_post + "1\r\nlonger\r\n0\r\n\r\n", bad_body},
  };
  for (const auto& [request, expected] : cases) {
    FakeConnection connection;
    EXPECT_EQ(connection.run(request + plain_get).rejected, expected) << request.substr(0, 80);
    EXPECT_THAT(connection.handled, testing::IsEmpty());
    EXPECT_THAT(connection.output, testing::EndsWith("\r\nConnection: close\r\nContent-Length: 0\r\n\r\n"));
  }
}

TEST(ServeRequests, RequiresExactlyOneHost) {
  const std::string repeated = "400 there is more than one Host header";
  EXPECT_EQ(FakeConnection().run("GET / HTTP/1.1\r\n\r\n").rejected, "400 HTTP/1.1 requires a Host header");
  EXPECT_EQ(FakeConnection().run("GET http://a/ HTTP/1.1\r\n\r\n").rejected, "400 HTTP/1.1 requires a Host header");
  EXPECT_EQ(FakeConnection().run("GET / HTTP/1.1\r\nHost: a\r\nhost: a\r\n\r\n").rejected, repeated);
  EXPECT_EQ(FakeConnection().run("GET / HTTP/1.0\r\nHost: a\r\nHost: b\r\n\r\n").rejected, repeated);
  EXPECT_EQ(FakeConnection().run("GET / HTTP/1.0\r\n\r\n").handled.size(), 1U);
}

TEST(ServeRequests, RequiresAValidHost) {
  const auto rejected = [](const std::string& host) {
    return FakeConnection().run("GET / HTTP/1.1\r\nHost: " + host + "\r\n\r\n").rejected;
  };
  for (const char* host : {"", "a:", "My_Api.test.:80", "127.0.0.1", "[::1]", "[::ffff:1.2.3.4]:80", "%2Frun%2Fa"}) {
    EXPECT_EQ(rejected(host), "") << host;
  }
  for (const char* host : {"a b", "a, b", "a/b", "http://a", "me@a", "a:b", "a:1:2", "::1", "[::1", "[a]", "a%", "é"}) {
    EXPECT_EQ(rejected(host), "400 Host is not a host name or address with an optional port") << host;
  }
}

TEST(ServeRequests, WaitsForARequestButNotForTheRestOfOne) {
  for (const auto& [sent, expected] :
       std::vector<Field>{{plain_get, ""},
                          {"GET / HT", "408 the rest of the request did not come in time"},
                          {"PUT / HTTP/1.1\r\nHost: a\r\nContent-Length: 2\r\n\r\nx",
                           "408 the rest of the request did not come in time"}}) {
    FakeConnection connection;
    connection.falls_silent = true;
    EXPECT_EQ(connection.run(sent).rejected, expected);
  }
}

TEST(ServeRequests, TurnsAnExceptionIntoAnError) {
  FakeConnection connection;
  connection.throws = true;
  EXPECT_EQ(connection.run(plain_get).rejected, "500 it broke");
}

TEST(ServeRequests, ADelayDoesNotBlockEarlierResponses) {
  FakeConnection connection;
  connection.reply.delay = std::chrono::seconds(1);
  EXPECT_EQ(connection.run(plain_get + plain_get).output, plain_ok + plain_ok);
  EXPECT_EQ(connection.output_before_wait, plain_ok);
}

TEST(ServeRequests, SendsNothingAfterADropOrAnInterruptedDelay) {
  FakeConnection dropped;
  dropped.reply.drop = true;
  EXPECT_EQ(dropped.run(plain_get + plain_get).output, "");
  EXPECT_EQ(dropped.handled.size(), 1U);

  FakeConnection interrupted;
  interrupted.reply.delay = std::chrono::hours(1);
  interrupted.stays_open = false;
  EXPECT_EQ(interrupted.run(plain_get).output, "");
}

TEST(ServeRequests, AnswersAnyDamagedRequest) {
  const auto sound = chunked_post + "3\r\nabc\r\n0\r\n\r\n";
  std::mt19937 random(7);
  for (int round = 0; round < 500; ++round) {
    auto damaged = sound;
    for (int hit = 0; hit < 3; ++hit) damaged[random() % damaged.size()] = static_cast<char>(random());
    ASSERT_THAT(FakeConnection().run(damaged).output, testing::StartsWith("HTTP/1.1 "))
        << testing::PrintToString(damaged);
  }
}

}  // namespace
}  // namespace pinproof::transport
