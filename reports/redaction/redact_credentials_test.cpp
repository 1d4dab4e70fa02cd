#include <string>

#include <gmock/gmock.h>

#include "formats/text/text.hpp"
#include "reports/redaction/redact.hpp"
#include "reports/samples_test.hpp"

namespace pinproof::reports {
namespace {

/// The message as a report shows it beside this body, with `#` for "(hidden)".
std::string shown_beside(const std::string& body, const std::string& message, Bodies bodies = Bodies::all) {
  auto result = gone_after_sunset();
  result.evidence[0].got = message;
  result.evidence[0].exchange->response->body = body;
  return replace_all(redact(report_of({result}), {}, {}, bodies)->results[0].evidence[0].got, "(hidden)", "#");
}

TEST(RedactCredentials, MasksAQuotedValueByItsPointer) {
  EXPECT_EQ(shown_beside("", R"(/0/password is "a", not "b"; /0/id is "a")"),
            R"(/0/password is #, not #; /0/id is "a")");
  EXPECT_EQ(shown_beside("", "/otp is 12, above 9"), "/otp is #, above 9");
  EXPECT_EQ(shown_beside("", R"(/api key is one of ["a","b"])"), "/api key is one of #");
  EXPECT_EQ(shown_beside("", R"(/credentials/user contains "a")"), "/credentials/user contains #");
  EXPECT_EQ(shown_beside("", R"(the body is {"token":"a","id":1})"), R"(the body is {"token":"#","id":1})");
  EXPECT_EQ(shown_beside("", "/password is an integer, not a string"), "/password is an integer, not a string");
  EXPECT_EQ(shown_beside("", "/secret is true; /max_tokens is 5"), "/secret is true; /max_tokens is 5");
}

TEST(RedactCredentials, MasksAKnownCredentialWithoutItsFieldName) {
  const std::string body = R"({"a":{"token":"tk/4f9a8b7c"},"b":{"token":"tk/4f9a8b7c-longer"}})";
  EXPECT_EQ(shown_beside(body, "tk/4f9a8b7c-longer, tk%2F4f9a8b7c, tk/4f9a… and tk/4f9a8b7d"),
            "#, #, #… and tk/4f9a8b7d");
  EXPECT_EQ(shown_beside("[" + std::string(100'000, ' ') + body, "tk/4f9a8b7c"), "#");
}

TEST(RedactCredentials, IgnoresChanceMatches) {
  const std::string body = R"({"password":"w1","otp":404,"secret":"version","token":"abc123",
                               "credentials":{"made":"2026-01-01T00:00:00Z"}})";
  const std::string message = "404 for the version of /widgets/w1 and /abc1234 at 2026-01-01T00:00:00Z";
  EXPECT_EQ(shown_beside(body, message), message);
}

TEST(RedactCredentials, MasksEveryQuotedValueWithoutBodies) {
  const auto shown = [](const std::string& message) { return shown_beside("", message, Bodies::none); };
  EXPECT_EQ(shown(R"(/a is "x", not "y", "z" or 3)"), "/a is #, not #, # or #");
  EXPECT_EQ(shown(R"(/a is "say "hi"!"; /b is true)"), "/a is #; /b is #");
  EXPECT_EQ(shown(R"(/a is {"b":"cut…, not 1)"), "/a is #");
  EXPECT_EQ(shown("/a is missing"), "/a is missing");
  EXPECT_EQ(shown(R"(Api-Version is "1.1"; GET /a answers 404, not 200)"),
            R"(Api-Version is "1.1"; GET /a answers 404, not 200)");
}

TEST(RedactCredentials, ReplacesAnApiKeyWithItsVariable) {
  auto result = gone_after_sunset();
  auto& exchange = *result.evidence[0].exchange;
  exchange.request = {.target = "https://h/?api_key=a%26b-cd&token=x", .headers = {{{"Accept", "*/*"}}}};
  exchange.response->body = R"({"api_key":"a&b-cd","token":"a&b-cd.more"})";
  const auto redacted = *redact(report_of({result}), {{"KEY", "a&b-cd"}})->results[0].evidence[0].exchange;
  EXPECT_EQ(redacted.request.target, "https://h/?api_key=$KEY&token=(hidden)");
  EXPECT_EQ(redacted.response->body, R"json({"api_key":"$KEY","token":"(hidden)"})json");
}

}  // namespace
}  // namespace pinproof::reports
