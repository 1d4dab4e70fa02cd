#include "harness/client/client.hpp"

#include <deque>

#include <gmock/gmock.h>

namespace pinproof::harness {
namespace {

using std::chrono::milliseconds;
using std::chrono::seconds;

/// A target that gives scripted answers, the last one for ever, and a clock that moves only by sleeping.
class ScriptedClient : public testing::Test {
 protected:
  Client& client_for(std::deque<SendResult> answers, double rate = 0) {
    script = std::move(answers);
    TrafficOptions options{.rate = rate, .interrupted = [this] { return interrupted; }};
    options.timer.elapsed = [this] { return now; };
    options.timer.sleep = [this](Duration duration) { now += duration; };
    traffic.emplace(options);
    return client.emplace(std::make_unique<Line>(*this), *traffic);
  }

  static SendResult status(int code, std::vector<Field> headers = {}) {
    return {.response = HttpResponse{code, {std::move(headers)}}};
  }

  struct Line : Connection {
    explicit Line(ScriptedClient& owner) : test(owner) {}
    std::vector<SendResult> send(std::span<const HttpRequest> requests) override {
      std::vector<SendResult> answers;
      for (std::size_t i = 0; i < requests.size(); ++i) {
        test.sent_at.push_back(test.now);
        answers.push_back(test.script.front());
        if (test.script.size() > 1) test.script.pop_front();
      }
      return answers;
    }
    ScriptedClient& test;
  };

  std::deque<SendResult> script;
  Duration now{};
  std::vector<Duration> sent_at;
  bool interrupted = false;
  std::optional<Traffic> traffic;
  std::optional<Client> client;
  const HttpRequest get{.target = "http://127.0.0.1/a?key=secret"};
  const HttpRequest post{.method = "POST", .target = "http://127.0.0.1/a"};
};

TEST_F(ScriptedClient, ObeysTheRateLimit) {
  auto& sender = client_for({status(200)}, 10);
  for (int i = 0; i < 3; ++i) sender.send(get);
  EXPECT_THAT(sent_at, testing::ElementsAre(milliseconds(0), milliseconds(100), milliseconds(200)));
}

TEST_F(ScriptedClient, WaitsAsLongAsRetryAfterSays) {
  const auto by_date =
      status(503, {{"Date", "Sat, 01 Aug 2026 00:00:00 GMT"}, {"Retry-After", "Sat, 01 Aug 2026 00:00:30 GMT"}});
  EXPECT_EQ(client_for({status(429, {{"Retry-After", "7"}}), by_date, status(200)}).send(get).response->status, 200);
  EXPECT_THAT(sent_at, testing::ElementsAre(seconds(0), seconds(7), seconds(37)));
}

TEST_F(ScriptedClient, GivesUpOnALasting429WithoutShowingTheQuery) {
  EXPECT_THAT([&] { client_for({status(429)}).send(get); },
              testing::ThrowsMessage<Stopped>(
                  testing::StrEq("GET http://127.0.0.1/a keeps answering 429; lower --rate, or try later")));
  EXPECT_EQ(sent_at.size(), 5);
}

TEST_F(ScriptedClient, RepeatsALostReadButNeverALostWrite) {
  const SendResult lost{.failure = "reset", .cause = Failure::reset};
  EXPECT_TRUE(client_for({lost, status(200)}).send(get).response);
  EXPECT_FALSE(client_for({lost, status(201)}).send(post).response);
  EXPECT_EQ(client_for({status(503), status(201)}).send(post).response->status, 503);
}

TEST_F(ScriptedClient, RepeatsAReadSixTimesWithLongerPauses) {
  EXPECT_EQ(client_for({status(502)}).send(get).response->status, 502);
  EXPECT_THAT(sent_at, testing::ElementsAre(milliseconds(0), milliseconds(50), milliseconds(150), milliseconds(350),
                                            milliseconds(750), milliseconds(1550), milliseconds(3150)));
}

TEST_F(ScriptedClient, RepeatsAWriteOnlyIfARateLimiterRejectedIt) {
  EXPECT_EQ(client_for({status(429), status(201)}).send(post).response->status, 201);
  EXPECT_EQ(client_for({status(503, {{"Retry-After", "1"}}), status(201)}).send(post).response->status, 503);
}

TEST_F(ScriptedClient, SendsOnlyCleanupAfterAnInterrupt) {
  auto& sender = client_for({status(204)});
  interrupted = true;
  EXPECT_THROW(sender.send(get), Stopped);
  EXPECT_EQ(sender.send_regardless(post).response->status, 204);
  EXPECT_EQ(sent_at.size(), 1);
}

}  // namespace
}  // namespace pinproof::harness
