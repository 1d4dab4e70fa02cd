#include "harness/assertions/testing.hpp"

namespace pinproof::harness {
namespace {

TEST_F(AssertionTest, AVersionErrorHasTheContractsStatusCodeAndRange) {
  EXPECT_EQ(verdict("rejected: malformed", get("/old", "x", reply(400, R"({"code": "bad"})"))), "passed");
  EXPECT_EQ(verdict("rejected: malformed", get("/old", "x", reply(200, "{}", {{"Api-Version", "1.0"}}))),
            "400 with the code bad, for 'x' | 200, served as 1.0");
  EXPECT_EQ(verdict("rejected: unsupported", get("/old", "2.0", reply(406, R"({"max": "1.0"})"))),
            "a version error that has 1.1 at /max, for '2.0' | 1.0");
  EXPECT_EQ(verdict("rejected_or_served: any", get("/old", "x", reply(200, "{}"))), "passed");
  EXPECT_EQ(verdict("rejected_or_served: any", get("/old", "x", reply(404, "{}"))),
            "the contract's version error, or success at some version | 404");
}

TEST_F(AssertionTest, OtherErrorsHaveTheContractsBody) {
  const auto not_found = get("/nothing", "1.0", reply(404, R"({"code": "missing_v2"})"));
  const auto crash = get("/old", "1.0", reply(500, ""));
  EXPECT_EQ(verdict("error: not_found", not_found), "passed");
  EXPECT_EQ(verdict("error: not_found", crash), "404 | 500");
  EXPECT_EQ(verdict("satisfies: no-server-error", crash), "no 5xx | 500");
  EXPECT_EQ(verdict("satisfies: no-version-in-code", not_found), "a code that does not end in a version | missing_v2");
  EXPECT_EQ(verdict("satisfies: error-body", not_found), "passed");
  EXPECT_EQ(verdict("satisfies: error-body", get("/old", "1.0", reply(400, "no"))),
            "the contract's error body | 400 with a body that is not JSON | /code is missing");
}

}  // namespace
}  // namespace pinproof::harness
