#include "formats/text/text.hpp"

#include <gmock/gmock.h>

namespace pinproof {
namespace {

TEST(Text, ParsesOnlyPlainDigits) {
  EXPECT_EQ(parse_digits("042"), 42);
  for (const char* text : {"", "+1", "-1", " 1", "1 ", "1_0", "1.0", "99999999999999999999999"}) {
    EXPECT_EQ(parse_digits(text), std::nullopt) << text;
  }
}

TEST(Text, SplitKeepsEmptyPieces) { EXPECT_THAT(split("a,,b,", ','), testing::ElementsAre("a", "", "b", "")); }

TEST(Text, SuggestsOnlyWhatIsClose) {
  const std::vector<std::string> keys{"sunset", "successor", "route"};
  EXPECT_EQ(closest("sunsett", keys), "sunset");
  EXPECT_EQ(closest("ruote", keys), "route");
  EXPECT_EQ(closest("SUNSET", keys), "sunset");
  EXPECT_EQ(closest("banana", keys), std::nullopt);
}

TEST(Text, GlobStarCrossesSlashes) {
  EXPECT_TRUE(glob_matches("shapes/*", "shapes/a/b"));
  EXPECT_TRUE(glob_matches("*/a?c*", "x/abc"));
  EXPECT_FALSE(glob_matches("shapes/*x", "shapes/xy"));
}

TEST(Text, FillsKnownPlaceholdersOnce) {
  const auto lookup = [](std::string_view name) {
    return name == "key.pin" ? std::optional<std::string>("{key.pin}!") : std::nullopt;
  };
  EXPECT_EQ(fill_placeholders("{{key.pin}} {other} a{2}", lookup), "{{key.pin}!} {other} a{2}");
  EXPECT_THAT(placeholders_in("^a{2,3}{id}/{b.c}"), testing::ElementsAre("id", "b.c"));
}

TEST(Text, RepairsAndShortensUtf8) {
  EXPECT_EQ(valid_utf8("caf\xE9 \xC0\x80 é"), "caf\uFFFD \uFFFD\uFFFD é");
  EXPECT_EQ(find_invalid_utf8("ab\xED\xA0\x80"), 2);
  EXPECT_EQ(shortened("aéb", 2), "a…");
}

}  // namespace
}  // namespace pinproof
