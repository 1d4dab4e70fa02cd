#include "contract/selector.hpp"

#include <gtest/gtest.h>

namespace pinproof {
namespace {

TEST(Spelling, NeedsExactlyOnePlaceholder) {
  for (const auto* text : {"", "v1", "{minor}", "{version}{version}", "{major}.{version}", "/{tenant}/v{major}"}) {
    EXPECT_FALSE(Spelling::parse(text)) << text;
  }
}

TEST(Spelling, WritesAndFindsTheVersion) {
  const auto version = Scheme{Scheme::Kind::semver}.numbered(12, 4, 2);
  EXPECT_EQ(Spelling::parse("/api/v{major}")->spell(version), "/api/v12");
  const auto spelling = Spelling::parse("a{version}a").value();
  EXPECT_EQ(spelling.spell(version), "a12.4.2a");
  EXPECT_EQ(spelling.within("abca"), "bc");
  EXPECT_EQ(spelling.within("aa"), "");
  EXPECT_EQ(spelling.within("a"), std::nullopt);
  EXPECT_EQ(spelling.within("A1a"), std::nullopt);
}

}  // namespace
}  // namespace pinproof
