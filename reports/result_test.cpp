#include "reports/result.hpp"

#include <gtest/gtest.h>

#include "reports/samples_test.hpp"

namespace pinproof::reports {
namespace {

Report with_statuses(std::initializer_list<Status> statuses) {
  Report report;
  for (const auto status : statuses) report.results.push_back(result_of("a/b", status));
  return report;
}

TEST(Outcome, AFailureOutweighsAnError) {
  EXPECT_EQ(outcome_of(with_statuses({Status::pass, Status::skip})), Outcome::conforms);
  EXPECT_EQ(outcome_of(with_statuses({Status::pass, Status::error})), Outcome::unjudged);
  EXPECT_EQ(outcome_of(with_statuses({Status::fail, Status::error})), Outcome::violations);
}

TEST(Outcome, ARunThatCheckedNothingDoesNotPass) {
  EXPECT_EQ(outcome_of(with_statuses({})), Outcome::unjudged);
  EXPECT_EQ(outcome_of(with_statuses({Status::skip})), Outcome::unjudged);
  EXPECT_EQ(outcome_of({.verdict = "unchanged"}), Outcome::conforms);
}

TEST(Outcome, AWarningFailsOnlyAStrictRun) {
  auto report = with_statuses({Status::warn});
  EXPECT_EQ(outcome_of(report), Outcome::conforms);
  report.strict = true;
  EXPECT_EQ(outcome_of(report), Outcome::violations);
}

TEST(Outcome, AKnownFailureDoesNotFailTheRun) {
  auto report = with_statuses({Status::warn, Status::fail});
  report.strict = true;
  for (auto& result : report.results) result.excuse = "";
  EXPECT_EQ(outcome_of(report), Outcome::conforms);
}

}  // namespace
}  // namespace pinproof::reports
