#include "formats/text/markdown.hpp"

#include <gtest/gtest.h>

namespace pinproof {
namespace {

TEST(Markdown, TextStaysText) {
  EXPECT_EQ(markdown_text("<b>*a*</b> | [x](y) &amp;"), R"(\<b\>\*a\*\</b\> \| \[x\](y) \&amp;)");
  EXPECT_EQ(markdown_text("one\n# two\x1b[0m\n"), R"(one \# two \[0m)");
  EXPECT_EQ(markdown_text("    - item"), R"(\- item)");
  EXPECT_EQ(markdown_text("12. item"), R"(12\. item)");
  EXPECT_EQ(markdown_text("1.10 and 2021-06-01."), "1.10 and 2021-06-01.");
}

TEST(Markdown, TextCannotEndACodeSpan) {
  EXPECT_EQ(markdown_code("/a/*"), "`/a/*`");
  EXPECT_EQ(markdown_code("`a``b\nc"), "``` `a``b c ```");
  EXPECT_EQ(markdown_code("a|b"), "`a|b`");
  EXPECT_EQ(markdown_code("a|b", true), R"(`a\|b`)");
  EXPECT_EQ(markdown_code(""), "` `");
}

}  // namespace
}  // namespace pinproof
