#include "reports/redaction/redact.hpp"

#include <string>

#include <gmock/gmock.h>

#include "reports/samples_test.hpp"
#include "reports/writers/writers.hpp"

namespace pinproof::reports {
namespace {

Report report_filled_with(const std::string& text) {
  const Headers headers{{{text, text}}};
  const Exchange exchange{{text, text, headers, text}, HttpResponse{200, headers, text}};
  auto result = result_of("a/b", Status::fail, text);
  result.subject = result.endpoint = result.version = text;
  result.excuse = text;
  result.evidence = {{text, text, {text}, exchange}};
  return {.target = text, .results = {result}, .notes = {text}, .removals = {{.subject = text, .successor = text}}};
}

Exchange redacted_exchange(HttpResponse response) {
  auto result = gone_after_sunset();
  result.evidence[0].exchange->response = std::move(response);
  return *redact(report_of({result}), {{"KEY", "s3cret-value"}})->results[0].evidence[0].exchange;
}

TEST(Redact, RemovesASecretFromEveryFormat) {
  const auto report = redact(report_filled_with("s3cret-value"), {{"KEY", "s3cret-value"}});
  for (const auto& writer : writers()) {
    EXPECT_THAT(writer.write(report), testing::Not(testing::HasSubstr("s3cret"))) << writer.format;
    EXPECT_THAT(writer.write(report), testing::HasSubstr("$KEY")) << writer.format;
  }
}

TEST(Redact, DoesNotChangeIdsOrRequirements) {
  auto result = result_of("keys/default/default", Status::pass);
  result.requirement = "The default applies.";
  result.location = {"default.yaml", 1, 1};
  const auto redacted = redact(report_of({result}), {{"KEY", "default"}})->results[0];
  EXPECT_EQ(redacted.id, "keys/default/default");
  EXPECT_EQ(redacted.scenario, "keys/default");
  EXPECT_EQ(redacted.requirement, "The default applies.");
  EXPECT_EQ(redacted.location->file, "default.yaml");
}

TEST(Redact, HidesSensitiveResponseHeaders) {
  const Headers sent{{{"set-cookie", "id=1"}, {"X-Subject-Token", "2"}, {"WWW-Authenticate", "Bearer"}}};
  const Headers shown{{{"set-cookie", "(hidden)"}, {"X-Subject-Token", "(hidden)"}, {"WWW-Authenticate", "Bearer"}}};
  EXPECT_EQ(redacted_exchange({.headers = sent}).response->headers, shown);
}

TEST(Redact, ShowsABooleanHeaderWithASensitiveName) {
  const Headers sent{{{"Access-Control-Allow-Credentials", "true"}}};
  EXPECT_EQ(redacted_exchange({.headers = sent}).response->headers, sent);
}

TEST(Redact, RedactsABodyBeforeShorteningIt) {
  const std::string filler(4092, '.');
  EXPECT_EQ(redacted_exchange({.body = filler + "s3cret-value and more"}).response->body, filler + "$KEY…");
}

TEST(Redact, MakesTextUtf8) { EXPECT_EQ(redacted_exchange({.body = "caf\xe9"}).response->body, "caf\uFFFD"); }

TEST(Redact, ChangesNothingTheSecondTime) {
  std::string text = "s3cret-value \xff";
  while (text.size() < 5000) text += "日本";
  const auto once = redact(report_filled_with(text), {{"KEY", "s3cret-value"}});
  EXPECT_EQ(write_json(redact(*once)), write_json(once));
}

}  // namespace
}  // namespace pinproof::reports
