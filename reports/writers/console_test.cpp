#include <string>

#include <gmock/gmock.h>

#include "reports/samples_test.hpp"
#include "reports/writers/writers.hpp"

namespace pinproof::reports {
namespace {

std::string console_of(const Report& report, ConsoleStyle style = {}) {
  return write_console(redact(report, {{"PINPROOF_KEY_DEFAULT", "s3cret-value"}}), style);
}

TEST(Console, ShowsTopicsSkipsNotesAndFailures) {
  auto report =
      report_of({result_of("echo/present/1", Status::pass), result_of("echo/present/2", Status::pass),
                 result_of("shapes/up/1", Status::skip, "it writes; add --allow-writes"),
                 result_of("shapes/up/2", Status::skip, "it writes; add --allow-writes"), gone_after_sunset()});
  report.notes = {"the target is ahead of the contract"};
  report.requests = 12;
  report.duration = std::chrono::milliseconds(1240);
  EXPECT_EQ(console_of(report), R"(pinproof check orders.yaml  https://staging.example.com

  pass  echo         2 passed
  skip  shapes       2 skipped
  fail  deprecation  1 failed

SKIP  2 checks: it writes; add --allow-writes
      shapes/up

NOTE  the target is ahead of the contract

FAIL  deprecation/gone-after-sunset  GET /v1/drafts
      A route that is past its sunset answers 410.
      expected  410, sunset was 2026-08-01
      got       404
      curl -i -H "Authorization: Bearer $PINPROOF_KEY_DEFAULT" https://staging.example.com/v1/drafts

Does not conform: 2 passed, 1 failed, 2 skipped (12 requests in 1.2 s)
)");
}

TEST(Console, ShowsTheFirstFewFailuresOfAScenario) {
  Report report;
  for (const auto* id : {"a/b/1", "a/b/2", "a/b/3", "a/b/4", "a/b/5"}) {
    report.results.push_back(result_of(id, Status::fail));
  }
  EXPECT_THAT(console_of(report), testing::HasSubstr("FAIL  a/b/3\n\n      and 2 more of a/b; --verbose shows all\n"));
  EXPECT_THAT(console_of(report, {.verbose = true}), testing::HasSubstr("  fail  a/b/4\n  fail  a/b/5\n"));
  EXPECT_THAT(console_of(report, {.verbose = true}), testing::HasSubstr("FAIL  a/b/5\n\nDoes not conform"));
}

TEST(Console, SummarisesFurtherEvidence) {
  auto result = gone_after_sunset();
  result.checked = 40;
  result.count = 12;
  result.evidence.resize(3, result.evidence[0]);
  result.evidence[2].got = "200";
  EXPECT_THAT(console_of(report_of({result})), testing::HasSubstr(R"(
      got       404
      seen      in 12 of 40 responses
      also      GET /v1/drafts: 200
      curl )"));
}

TEST(Console, ShowsAComparison) {
  auto result = result_of("response/field-removed/total", Status::fail);
  result.subject = "Order.total";
  result.count = 200;
  result.evidence = {{.differences = {"/total is gone"}}};
  result.location = {"new.yaml", 14, 3};
  EXPECT_EQ(console_of({.command = "diff", .results = {result}, .verdict = "breaking"}), R"(pinproof diff

  fail  response  1 failed

FAIL  response/field-removed  Order.total
      differs   /total is gone
      seen      200 times
      at        new.yaml:14

Breaking: 1 failed
)");
  EXPECT_EQ(console_of({.command = "diff", .verdict = "unchanged"}), "pinproof diff\n\nUnchanged\n");
}

TEST(Console, GivesOnlyTheReasonOfAKnownFailure) {
  auto result = gone_after_sunset();
  result.excuse = "fixed in the next release";
  EXPECT_THAT(console_of(report_of({result})), testing::EndsWith(R"(
  known deprecation  1 failed; 1 known

KNOWN deprecation/gone-after-sunset  GET /v1/drafts
      known     fixed in the next release

No new violations: 1 failed; 1 known
)"));
}

TEST(Console, EscapesControlCharactersFromTheServer) {
  auto result = gone_after_sunset();
  result.evidence[0].got = "\x1b[2J\nConforms";
  EXPECT_THAT(console_of(report_of({result})), testing::HasSubstr("got       \\x1b[2J\\nConforms\n"));
}

TEST(Console, PutsASingleErrorOnOneLine) {
  const auto error = result_of("target", Status::error, "cannot reach\nthe target");
  EXPECT_EQ(single_error_line(redact(report_of({error}))), "cannot reach\\nthe target\n");
  EXPECT_EQ(single_error_line(redact(report_of({error, gone_after_sunset()}))), std::nullopt);
}

}  // namespace
}  // namespace pinproof::reports
