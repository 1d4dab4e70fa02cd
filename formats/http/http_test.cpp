#include "formats/http/http.hpp"

#include <gmock/gmock.h>

namespace pinproof {
namespace {

TEST(Headers, MatchNamesInAnyCase) {
  Headers headers{{{"Vary", "Accept"}, {"Empty", ""}, {"vary", "API-Version, Origin"}}};
  EXPECT_EQ(headers.get("VARY"), "Accept, API-Version, Origin");
  EXPECT_EQ(headers.get("empty"), "");
  EXPECT_EQ(headers.get("Other"), std::nullopt);
  EXPECT_TRUE(headers.lists("Vary", "api-version"));
  EXPECT_FALSE(headers.lists("Vary", "Version"));
  headers.set("VARY", "*");
  EXPECT_THAT(headers.lines, testing::ElementsAre(Field{"VARY", "*"}, Field{"Empty", ""}));
  headers.remove("empty");
  EXPECT_FALSE(headers.has("Empty"));
}

TEST(Http, KnowsTokensMethodsAndPhrases) {
  EXPECT_TRUE(is_token("X-API_Version.2"));
  for (const char* text : {"", "a b", "a:", "a\n", "é"}) EXPECT_FALSE(is_token(text)) << text;
  EXPECT_TRUE(is_safe_method("HEAD"));
  EXPECT_FALSE(is_safe_method("PUT"));
  EXPECT_EQ(reason_phrase(410), "Gone");
  EXPECT_EQ(reason_phrase(299), "");
}

TEST(Http, SplitsOutsideQuotesAndBrackets) {
  EXPECT_THAT(split_members(R"( a ,, "b\",c", <d,"e>, "f,)"),
              testing::ElementsAre("a", R"("b\",c")", R"(<d,"e>)", "\"f,"));
}

TEST(MediaType, ReadsParameters) {
  const auto type = MediaType::parse(R"(Application/Vnd.X+JSON ; Version="2;\"b"; flag; q=0.5)");
  EXPECT_EQ(type.essence, "application/vnd.x+json");
  EXPECT_THAT(type.parameters, testing::ElementsAre(Field{"version", "2;\"b"}, Field{"q", "0.5"}));
  EXPECT_EQ(type.parameter("Q"), "0.5");
  EXPECT_TRUE(type.is_json());
  EXPECT_FALSE(MediaType::parse("application/jsonl").is_json());
}

TEST(Links, ListsMalformedMembersSeparately) {
  const auto header = parse_links(R"(</a,b;c>; REL="Sunset  next"; rel=prev, /bare; rel=x, </d> rel=x, <open)");
  ASSERT_EQ(header.links.size(), 1);
  EXPECT_EQ(header.links[0].target, "/a,b;c");
  EXPECT_THAT(header.links[0].relations, testing::ElementsAre("sunset", "next"));
  EXPECT_THAT(header.malformed, testing::ElementsAre("/bare; rel=x", "</d> rel=x", "<open"));
}

TEST(Links, SkipsALinkWithAnAnchor) {
  const Headers headers{{{"Link", R"(</other>; rel=sunset; anchor="/x")"}, {"link", "</policy>; rel=sunset"}}};
  EXPECT_EQ(find_link(headers, "Sunset"), "/policy");
  EXPECT_EQ(find_link(headers, "next"), std::nullopt);
}

}  // namespace
}  // namespace pinproof
