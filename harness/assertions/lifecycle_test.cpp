#include "harness/assertions/testing.hpp"

namespace pinproof::harness {
namespace {

TEST_F(AssertionTest, ADeprecatedEndpointSendsTheDeclaredHeaders) {
  const auto right = get("/old", "",
                         reply(200, "{}",
                               {{"Deprecation", "@1780272000"},
                                {"Sunset", "Sat, 01 Aug 2026 00:00:00 GMT"},
                                {"Link", "</widgets>; rel=successor-version"}}));
  for (const std::string name : {"deprecation-header", "sunset-header", "successor-link", "deprecation-syntax",
                                 "sunset-syntax", "link-syntax"}) {
    EXPECT_EQ(verdict("satisfies: " + name, right), "passed") << name;
  }
  EXPECT_EQ(verdict("satisfies: notice-period", right), "passed");
  EXPECT_EQ(verdict("satisfies: notice-period",
                    get("/old", "", reply(200, "{}", {{"Sunset", "Wed, 01 Jul 2026 00:00:00 GMT"}}))),
            "at least 60 days of notice | 30 days, from 2026-06-01 to 2026-07-01");
  const auto wrong = get("/old", "", reply(200, "{}", {{"Deprecation", "@0"}, {"Sunset", "2026-08-01"}}));
  EXPECT_EQ(verdict("satisfies: deprecation-header", wrong), "a Deprecation header dated 2026-06-01 | Deprecation: @0");
  EXPECT_EQ(verdict("satisfies: sunset-syntax", wrong), "an HTTP date in Sunset (RFC 8594) | Sunset: 2026-08-01");
}

TEST_F(AssertionTest, ARemovedEndpointRefersToItsSuccessor) {
  const auto gone = [&](int status, const char* body) { return get("/gone", "", reply(status, body)); };
  EXPECT_EQ(verdict("satisfies: gone-after-sunset", gone(410, "use /widgets")), "passed");
  EXPECT_EQ(verdict("satisfies: gone-after-sunset", gone(404, "")), "410, sunset was 2026-06-01 | 404");
  EXPECT_EQ(verdict("satisfies: gone-after-sunset", gone(410, "")),
            "410 with a reference to /widgets | 410 with no such reference in Link or in the body");
}

}  // namespace
}  // namespace pinproof::harness
