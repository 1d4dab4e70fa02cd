#include "formats/text/error.hpp"

#include <gmock/gmock.h>

#include "formats/text/text.hpp"

namespace pinproof {
namespace {

Place place_in_text(std::string text, int line, int column, int width) {
  return {std::make_shared<const Source>(Source{"api.yaml", std::move(text)}), line, column, width};
}

TEST(InputErrors, MarksCharactersNotBytes) {
  EXPECT_EQ(format_input_error(place_in_text("a: 1\r\né: wrong\r\n", 2, 4, 5), "bad value", "try again"),
            "api.yaml:2:4: bad value\n"
            "  2 | é: wrong\n"
            "    |    ^^^^^ try again");
}

TEST(InputErrors, SaysAsMuchOfThePlaceAsIsKnown) {
  EXPECT_EQ(format_input_error({}, "bad", "hint"), "bad; hint");
  EXPECT_EQ(format_input_error(place_in_text("", 0, 0, 1), "bad"), "api.yaml: bad");
  EXPECT_EQ(format_input_error(place_in_text("a", 3, 9, 4), "bad"), "api.yaml:3:9: bad\n  3 | \n    | ^");
}

TEST(InputErrors, ShowsNoControlCharactersAndNoEndlessLine) {
  EXPECT_THAT(format_input_error(place_in_text("a\x1B[2Jb", 1, 1, 1), "bad"), testing::HasSubstr("| a [2Jb\n"));
  EXPECT_LT(format_input_error(place_in_text(std::string(9000, 'x'), 1, 5000, 3000), "bad").size(), 400);
}

TEST(InputErrors, EscapesControlCharactersInQuotedValues) {
  EXPECT_EQ(format_input_error({}, "unknown key 'a\n\x1B[2J'", "not '\r'"), R"(unknown key 'a\n\x1B[2J'; not '\x0D')");
}

TEST(InputErrors, MarksThePlaceFarAlongALine) {
  const auto line = replace_all(std::string(500, 'e'), "e", "é") + "wrong" + std::string(500, 'x');
  EXPECT_THAT(format_input_error(place_in_text(line, 1, 501, 5), "bad"),
              testing::EndsWith("| " + line.substr(800, 260) + "\n    | " + std::string(100, ' ') + "^^^^^"));
}

TEST(InputErrors, SuggestsOrListsTheChoices) {
  const std::vector<std::string> keys{"route", "sunset", "reason"};
  EXPECT_EQ(suggest("sunsett", keys), "did you mean 'sunset'?");
  EXPECT_EQ(suggest("zzz", keys), "expected route, sunset or reason");
  EXPECT_EQ(suggest("zzz", {}), "there are none");
  EXPECT_EQ(suggest("zzz", std::vector<std::string>(13, "a")),
            "expected a, a, a, a, a, a, a, a, a, a or one of 3 more");
}

}  // namespace
}  // namespace pinproof
