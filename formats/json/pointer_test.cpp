#include "formats/json/pointer.hpp"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

namespace pinproof {
namespace {

Pointer pointer_to(std::string_view text) { return Pointer::parse(text).value(); }

TEST(Pointer, ReadsAndWritesEscapes) {
  EXPECT_THAT(pointer_to("/a~1b/~01/").tokens, testing::ElementsAre("a/b", "~1", ""));
  EXPECT_EQ(pointer_to("/a~1b/~01/").text(), "/a~1b/~01/");
  for (const char* text : {"a", "/~", "/~2"}) EXPECT_FALSE(Pointer::parse(text)) << text;
}

TEST(Pointer, HasAParentAndPrefixes) {
  EXPECT_TRUE(pointer_to("/a/b").starts_with(pointer_to("/a")));
  EXPECT_FALSE(pointer_to("/ab").starts_with(pointer_to("/a")));
  EXPECT_FALSE(pointer_to("/a").starts_with(pointer_to("/a/b")));
  EXPECT_EQ((pointer_to("/a/b").parent() / "*" / pointer_to("/c")).text(), "/a/*/c");
  EXPECT_TRUE(Pointer{}.parent().empty());
}

TEST(Pointer, FindsThroughWildcards) {
  const auto root = *parse_json(R"({"items": [{}, {"id": 7}, 3, {"id": null}]})");
  EXPECT_EQ(dump_json(*find_at(root, pointer_to("/items/*/id"))), "7");
  std::vector<std::string> places;
  for (const auto& found : find_all(root, pointer_to("/*/*/id"))) places.push_back(found.at.text());
  EXPECT_THAT(places, testing::ElementsAre("/items/1/id", "/items/3/id"));
  for (const char* text : {"/items/01", "/items/4", "/items/-", "/items/2/*", "/items/2/0"}) {
    EXPECT_FALSE(find_at(root, pointer_to(text))) << text;
  }
}

TEST(Pointer, SetsAndMakesParents) {
  Json root;
  EXPECT_TRUE(set_at(root, pointer_to("/errors/0/code"), "x"));
  EXPECT_TRUE(set_at(root, pointer_to("/errors/1"), 2));
  EXPECT_FALSE(set_at(root, pointer_to("/errors/1/code"), 3));
  EXPECT_FALSE(set_at(root, pointer_to("/errors/9"), 3));
  EXPECT_EQ(dump_json(root), R"({"errors":[{"code":"x"},2]})");
}

TEST(Pointer, TakesAValueOut) {
  auto root = *parse_json(R"({"a": [1, 2], "b": null, "c": 3})");
  EXPECT_EQ(dump_json(take_at(root, pointer_to("/a/0")).value()), "1");
  EXPECT_EQ(dump_json(take_at(root, pointer_to("/b")).value()), "null");
  EXPECT_FALSE(take_at(root, pointer_to("/*")));
  EXPECT_EQ(dump_json(root), R"({"a":[2],"c":3})");
}

}  // namespace
}  // namespace pinproof
