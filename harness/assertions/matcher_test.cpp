#include "harness/assertions/testing.hpp"

namespace pinproof::harness {
namespace {

TEST_F(AssertionTest, AMatcherNeedsAllItsConditions) {
  const auto exchange = get("/widgets", "", reply(200, R"({"v": "1.10", "n": 5, "x": null})"));
  EXPECT_EQ(verdict("json: {/v: {matches: ^1, contains: '.1', length: 4, one_of: ['1.10']}}", exchange), "passed");
  EXPECT_EQ(verdict("json: {/n: {min: 1, max: 4}}", exchange), "/n is at least 1 and is at most 4 | /n is 5");
  EXPECT_EQ(verdict("json: {/v: 1.10}", exchange), R"(/v is 1.1 | /v is "1.10")");
  EXPECT_EQ(verdict("json: {/x: {absent: true}}", exchange), "/x is absent | /x is null");
}

}  // namespace
}  // namespace pinproof::harness
