#include "harness/assertions/testing.hpp"

namespace pinproof::harness {
namespace {

TEST_F(AssertionTest, TheEchoShowsTheServedVersion) {
  const auto exchange = get("/old", "1.1", reply(200, "{}", {{"Api-Version", "1.0"}, {"Version-From", "header"}}));
  EXPECT_EQ(verdict("served: 1.0", exchange), "passed");
  EXPECT_EQ(verdict("served: 1.1", exchange), "Api-Version: 1.1 | Api-Version: 1.0");
  EXPECT_EQ(verdict("satisfies: echo", exchange), "Api-Version: 1.1 | Api-Version: 1.0");
  EXPECT_EQ(verdict("satisfies: echo-source", exchange), "passed");
  EXPECT_EQ(verdict("source: default", exchange), "Version-From: default | Version-From: header");
}

TEST_F(AssertionTest, OnlyAcceptedPassesWithoutEvidenceOfTheVersion) {
  const auto exchange = get("/old", "1.1", reply(200, "{}"));
  EXPECT_EQ(verdict("accepted: 1.1", exchange), "passed");
  EXPECT_EQ(verdict("served: 1.1", exchange),
            "inconclusive: neither an echo nor a change of shape shows which version was served");
  EXPECT_EQ(verdict("accepted: 1.1", get("/old", "1.1", reply(400, "{}"))), "success at 1.1 | 400");
}

}  // namespace
}  // namespace pinproof::harness
