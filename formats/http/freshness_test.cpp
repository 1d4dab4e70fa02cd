#include "formats/http/freshness.hpp"

#include <gtest/gtest.h>

namespace pinproof {
namespace {

bool reusable_with(std::vector<Field> lines) {
  return is_reusable_by_caches({std::move(lines)}, *parse_instant("2026-06-01T12:00:00Z"));
}

TEST(Freshness, ALifetimeForAnyCacheAllowsReuse) {
  for (const char* value :
       {"", "public", "max-age=1", "max-age=0, s-maxage=30", "S-MaxAge=\"30\",max-age=0", "s-maxage=0, max-age=30",
        "max-age=30, max-age=0", "max-age=99999999999999999999999", "max-age=30, must-revalidate",
        "max-age=0, stale-while-revalidate=30", "no-cache=\"Set-Cookie\", max-age=30", "private=\"A, no-store, B\"",
        "no-store, must-understand, max-age=30"}) {
    EXPECT_TRUE(reusable_with({{"Cache-Control", value}})) << value;
  }
  EXPECT_TRUE(reusable_with({{"Cache-Control", "max-age=0"}, {"cache-control", "s-maxage=30"}}));
}

TEST(Freshness, ADirectiveOrAZeroLifetimeForbidsReuse) {
  for (const char* value :
       {"No-Store", "no-cache, s-maxage=30", "private, s-maxage=30", "max-age=0", "max-age=000", "max-age=\"0\"",
        "s-maxage=0", "max-age=0, s-maxage=0", "max-age=0, max-age=30", "max-age=-1", "max-age=soon",
        "max-age=0, stale-while-revalidate=30, must-revalidate", "no-cache=\"A\", no-cache"}) {
    EXPECT_FALSE(reusable_with({{"Cache-Control", value}})) << value;
  }
}

TEST(Freshness, ExpiresCountsOnlyWithoutALifetime) {
  const std::string one_o_clock = "Mon, 01 Jun 2026 13:00:00 GMT";
  EXPECT_TRUE(reusable_with({{"Expires", one_o_clock}}));
  EXPECT_FALSE(reusable_with({{"Expires", one_o_clock}, {"Date", one_o_clock}}));
  EXPECT_FALSE(reusable_with({{"Expires", one_o_clock}, {"Cache-Control", "max-age=0"}}));
  EXPECT_FALSE(reusable_with({{"Expires", "0"}}));
  EXPECT_TRUE(reusable_with({{"Expires", "0"}, {"Cache-Control", "s-maxage=30"}}));
}

}  // namespace
}  // namespace pinproof
