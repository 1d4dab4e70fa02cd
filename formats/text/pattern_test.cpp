#include "formats/text/pattern.hpp"

#include <string>

#include <gmock/gmock.h>

#include "formats/text/error.hpp"

namespace pinproof {
namespace {

TEST(Pattern, SearchesAnywhereUnlessAnchored) {
  EXPECT_EQ(Pattern("b+").search("a\nbbc"), true);
  EXPECT_EQ(Pattern("^b+").search("a\nbbc"), false);
  EXPECT_EQ(Pattern("^a|c$").search("bc"), true);
  EXPECT_EQ(Pattern("").search(""), true);
  EXPECT_EQ(Pattern(R"((a)\1)").search("baa"), true);
}

TEST(Pattern, ReadsAsEcmaScriptDoes) {
  EXPECT_EQ(Pattern("^a$").search("a\n"), false);
  EXPECT_EQ(Pattern("^.$").search("\r"), false);
  EXPECT_EQ(Pattern("^[^]$").search("\n"), true);
  EXPECT_EQ(Pattern(R"(^\d$)").search("٣"), false);
  EXPECT_EQ(Pattern(R"(^\s[\s]$)").search("\u00a0\t"), true);
  EXPECT_EQ(Pattern(R"(\S)").search("\u00a0"), false);
  EXPECT_EQ(Pattern(R"(^\u00e9\u{1F600}$)").search("é😀"), true);
  EXPECT_EQ(Pattern(R"(^\p{Letter}\p{Script=Greek}$)").search("éπ"), true);
  EXPECT_EQ(Pattern(R"(^[\w-.]+$)").search("a-b.c"), true);
  EXPECT_EQ(Pattern(R"(^\\s$)").search("\\s"), true);
}

TEST(Pattern, TakesAStrayByteAsOneCharacter) {
  EXPECT_EQ(Pattern("^a.b$").search("a\xFF"
                                    "b"),
            true);
}

TEST(Pattern, GivesUpOnRunawayMatches) {
  EXPECT_EQ(Pattern("^(a+)+$").search(std::string(60, 'a') + "!"), std::nullopt);
  EXPECT_EQ(Pattern("a*[bc]").search(std::string(200'000, 'a')), std::nullopt);
}

TEST(Pattern, ReadsLongTexts) { EXPECT_EQ(Pattern("ab$").search(std::string(2'000'000, 'a') + "b"), true); }

TEST(Pattern, SaysWhatIsWrong) {
  using testing::StrEq;
  using testing::ThrowsMessage;
  EXPECT_THAT([] { Pattern("(a"); },
              ThrowsMessage<InputError>(StrEq("not a regular expression: missing closing parenthesis")));
  EXPECT_THAT([] { Pattern("a)(b"); },
              ThrowsMessage<InputError>(StrEq("not a regular expression: unmatched closing parenthesis")));
}

}  // namespace
}  // namespace pinproof
