#include "harness/assertions/testing.hpp"

namespace pinproof::harness {
namespace {

TEST_F(AssertionTest, VaryListsTheVersionHeader) {
  EXPECT_EQ(verdict("satisfies: vary", get("/old", "", reply(200, "{}", {{"Vary", "Origin, api-version"}}))), "passed");
  EXPECT_EQ(verdict("satisfies: vary", get("/old", "", reply(200, "{}"))),
            "a Vary that lists Api-Version | 200 with no Vary header");
  EXPECT_EQ(verdict("satisfies: vary-on-cacheable", get("/old", "", reply(200, "{}", {{"Cache-Control", "no-store"}}))),
            "not applicable");
}

TEST_F(AssertionTest, BrowsersCanSendAndReadTheVersionHeader) {
  auto exchange = get("/old", "", reply(200, "", {{"Access-Control-Allow-Origin", "*"}, {"Api-Version", "1.0"}}));
  exchange.request.headers.add("Access-Control-Request-Headers", "api-version");
  EXPECT_EQ(verdict("satisfies: exposed-headers", exchange),
            "Access-Control-Expose-Headers lists Api-Version | no Access-Control-Expose-Headers header");
  EXPECT_EQ(verdict("satisfies: preflight", exchange),
            "a successful preflight that allows GET with api-version from any origin | no Access-Control-Allow-Headers "
            "header");
  exchange.response.headers.add("Access-Control-Expose-Headers", "*");
  exchange.response.headers.add("Access-Control-Allow-Headers", "Api-Version");
  EXPECT_EQ(verdict("satisfies: exposed-headers", exchange), "passed");
  EXPECT_EQ(verdict("satisfies: preflight", exchange), "passed");
}

}  // namespace
}  // namespace pinproof::harness
