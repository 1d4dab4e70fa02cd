#include "harness/assertions/testing.hpp"

namespace pinproof::harness {
namespace {

TEST_F(AssertionTest, DiscoveryReportsWhatTheTargetServes) {
  const auto right =
      get("/versions", "1.1", reply(200, R"({"min": "1.0", "max": "1.1", "gated": ["1.1"], "used": "1.1"})"));
  const auto wrong = get("/versions", "1.1", reply(200, R"({"min": "1.0", "max": "1.2", "gated": [], "used": "1.0"})"));
  EXPECT_EQ(verdict("satisfies: discovery-range", right), "passed");
  EXPECT_EQ(verdict("satisfies: discovery-range", wrong), "the range 1.0 to 1.1 | 1 difference | /max is 1.2, not 1.1");
  EXPECT_EQ(verdict("satisfies: discovery-gated-versions", right), "passed");
  EXPECT_EQ(verdict("satisfies: discovery-gated-versions", wrong), "/gated lists [1.1] | []");
  EXPECT_EQ(verdict("satisfies: discovery-caller", right), "passed");
  EXPECT_EQ(verdict("satisfies: discovery-caller", wrong), "/used is 1.1 | /used is 1.0");
}

}  // namespace
}  // namespace pinproof::harness
