#include "reports/baseline.hpp"

#include <string>

#include <gmock/gmock.h>

#include "formats/document/document.hpp"
#include "formats/text/testing.hpp"
#include "reports/samples_test.hpp"

namespace pinproof::reports {
namespace {

Baseline baseline_from(const std::string& text) { return Baseline::read(parse_document("known.yaml", text)); }

Report applied(const Baseline& baseline, std::vector<Result> results, Coverage coverage = Coverage::whole) {
  auto report = report_of(std::move(results));
  baseline.apply(report, coverage);
  return report;
}

TEST(Baseline, AcceptsFailuresAndWarningsButNotErrors) {
  const auto report = applied({{{"a/*", "any"}, {"a/2", "this one"}}},
                              {result_of("a/1", Status::fail), result_of("a/2", Status::warn),
                               result_of("a/3", Status::error), result_of("b/1", Status::fail)});
  EXPECT_EQ(report.results[0].excuse, "any");
  EXPECT_EQ(report.results[1].excuse, "this one");
  EXPECT_EQ(report.results[2].excuse, std::nullopt);
  EXPECT_EQ(report.results[3].excuse, std::nullopt);
}

TEST(Baseline, CallsAnEntryFixedOnlyIfAllOfItRanAndPassed) {
  const Baseline baseline{{{"a/1"}, {"a/*"}, {"b/*"}, {"skipped"}, {"absent"}}};
  const std::vector results{result_of("a/1", Status::pass), result_of("b/1", Status::pass),
                            result_of("b/2", Status::fail), result_of("skipped", Status::skip)};
  EXPECT_THAT(applied(baseline, results).fixed, testing::ElementsAre("a/1", "a/*"));
  EXPECT_THAT(applied(baseline, results, Coverage::part).fixed, testing::ElementsAre("a/1"));
}

TEST(Baseline, TakesAMethodInLowerCase) {
  const auto report = applied({{{"a/get-Drafts"}, {"b/delete-*"}, {"c/GET-drafts"}, {"d/put"}}},
                              {result_of("a/GET-Drafts", Status::fail), result_of("b/DELETE-x", Status::fail),
                               result_of("c/GET-Drafts", Status::fail), result_of("d/PUT", Status::pass)},
                              Coverage::part);
  EXPECT_TRUE(report.results[0].excuse);
  EXPECT_TRUE(report.results[1].excuse);
  EXPECT_FALSE(report.results[2].excuse);
  EXPECT_THAT(report.fixed, testing::ElementsAre("d/put"));
}

TEST(Baseline, DoesNotTreatAStarInAnIdAsAGlob) {
  const auto baseline = Baseline{}.updated(redact(report_of({result_of("a/*/x", Status::fail)})), Coverage::whole);
  const auto report = applied(baseline, {result_of("a/*/x", Status::fail), result_of("a/new/x", Status::fail)});
  EXPECT_TRUE(report.results[0].excuse);
  EXPECT_FALSE(report.results[1].excuse);
}

TEST(Baseline, ReadsBackWhatItWrites) {
  const std::string awkward = "*a: \"b\" \\ #c\n\x1b é \u0085 \u2028 null";
  const auto entries = baseline_from(Baseline{{{awkward, awkward}}}.text()).entries;
  ASSERT_EQ(entries.size(), 1);
  EXPECT_EQ(entries[0].pattern, awkward);
  EXPECT_EQ(entries[0].reason, awkward);
  EXPECT_TRUE(baseline_from(Baseline{}.text()).entries.empty());
}

TEST(Baseline, ReportsInvalidFiles) {
  const auto mistake = [](const std::string& text) { return input_error_title_from([&] { baseline_from(text); }); };
  EXPECT_EQ(mistake("pinproof: 1"), "known.yaml is not a pinproof baseline: it has no 'pinproof_baseline'");
  EXPECT_EQ(mistake("pinproof_baseline: 2"), "known.yaml:1:20: unknown baseline format");
  EXPECT_EQ(mistake("pinproof_baseline: 1\nknown: [{id: a, reasons: b}]"), "known.yaml:2:17: unknown key 'reasons'");
}

}  // namespace
}  // namespace pinproof::reports
