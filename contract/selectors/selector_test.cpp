#include "contract/selectors/selector.hpp"

#include <gtest/gtest.h>

namespace pinproof {
namespace {

TEST(VersionFormat, NeedsExactlyOnePlaceholder) {
  for (const auto* text : {"", "v1", "{minor}", "{version}{version}", "{major}.{version}", "/{tenant}/v{major}"}) {
    EXPECT_FALSE(VersionFormat::parse(text)) << text;
  }
}

TEST(VersionFormat, WritesAndFindsTheVersion) {
  const auto version = Scheme{&semver_scheme}.numbered(12, 4, 2);
  EXPECT_EQ(VersionFormat::parse("/api/v{major}")->serialize(version), "/api/v12");
  const auto format = VersionFormat::parse("a{version}a").value();
  EXPECT_EQ(format.serialize(version), "a12.4.2a");
  EXPECT_EQ(format.within("abca"), "bc");
  EXPECT_EQ(format.within("aa"), "");
  EXPECT_EQ(format.within("a"), std::nullopt);
  EXPECT_EQ(format.within("A1a"), std::nullopt);
}

}  // namespace
}  // namespace pinproof
