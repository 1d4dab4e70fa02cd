#include "reports/merge.hpp"

#include <gmock/gmock.h>

#include "reports/samples_test.hpp"

namespace pinproof::reports {
namespace {

Result seen_as(Status status, int checked, int count, const std::string& got) {
  auto result = result_of("echo/everywhere", status);
  result.checked = checked;
  result.count = count;
  result.evidence = {{.got = got}};
  return result;
}

Status merged_status(const Result& a, const Result& b) {
  const auto status = merge({report_of({a}), report_of({b})}).results.at(0).status;
  EXPECT_EQ(merge({report_of({b}), report_of({a})}).results.at(0).status, status);
  return status;
}

TEST(Merge, SumsCountsAndKeepsTheEvidenceOfTheWorst) {
  const auto results =
      merge({report_of({seen_as(Status::pass, 10, 0, "fine")}), report_of({seen_as(Status::fail, 20, 2, "a")}),
             report_of({seen_as(Status::fail, 30, 3, "b")})})
          .results;
  ASSERT_EQ(results.size(), 1);
  EXPECT_EQ(results[0].checked, 60);
  EXPECT_EQ(results[0].count, 5);
  EXPECT_THAT(results[0].evidence,
              testing::ElementsAre(testing::Field(&Evidence::got, "a"), testing::Field(&Evidence::got, "b")));
}

TEST(Merge, TakesTheWorstStatusInEitherOrder) {
  const auto with = [](Status status) { return result_of("a", status); };
  EXPECT_EQ(merged_status(with(Status::skip), with(Status::pass)), Status::pass);
  EXPECT_EQ(merged_status(with(Status::pass), with(Status::warn)), Status::warn);
  EXPECT_EQ(merged_status(with(Status::warn), with(Status::error)), Status::error);
  EXPECT_EQ(merged_status(with(Status::error), with(Status::fail)), Status::fail);
  auto known = with(Status::fail);
  known.excuse = "later";
  EXPECT_EQ(merged_status(known, with(Status::error)), Status::error);
}

TEST(Merge, RemovesDuplicates) {
  const Report first{.target = "a", .requests = 2, .notes = {"x"}, .removals = {{"v1"}}, .verdict = "review"};
  const Report second{.target = "b", .requests = 3, .notes = {"x", "y"}, .removals = {{"v1"}}, .verdict = "compatible"};
  const auto whole = merge({first, second, first});
  EXPECT_EQ(whole.target, "a, b");
  EXPECT_EQ(whole.requests, 7);
  EXPECT_THAT(whole.notes, testing::ElementsAre("x", "y"));
  EXPECT_EQ(whole.removals.size(), 1);
  EXPECT_EQ(whole.verdict, "review");
}

TEST(Merge, DoesNotCallFixedWhatFailedInAnotherPart) {
  const Report passing{.results = {result_of("a", Status::pass), result_of("b", Status::pass)}, .fixed = {"a", "b"}};
  EXPECT_THAT(merge({passing, report_of({result_of("a", Status::fail)})}).fixed, testing::ElementsAre("b"));
}

}  // namespace
}  // namespace pinproof::reports
