#include "formats/http/path_template.hpp"

#include <gtest/gtest.h>

namespace pinproof {
namespace {

TEST(PathTemplate, MatchesWholeDecodedSegments) {
  const PathTemplate path{"/café/{id}/notes"};
  EXPECT_EQ(path.match("/caf%C3%A9/a%2Fb/notes"), (std::vector<Field>{{"id", "a/b"}}));
  for (const auto* other : {"/caf%C3%A9//notes", "/caf%C3%A9/1/notes/", "/caf%C3%A9/1", "/cafe/1/notes", ""}) {
    EXPECT_EQ(path.match(other), std::nullopt) << other;
  }
}

TEST(PathTemplate, AParameterMayBePartOfASegment) {
  const PathTemplate path{"/People({id})/{name}.{format}"};
  const std::vector<Field> values{{"id", "7"}, {"name", "a b"}, {"format", "tar.gz"}};
  EXPECT_EQ(path.fill(values), "/People(7)/a%20b.tar.gz");
  EXPECT_EQ(path.match("/People(7)/a%20b.tar.gz"), values);
  EXPECT_FALSE(path.match("/People()/a.b"));
  EXPECT_FALSE(path.match("/People(7)/a."));
}

TEST(PathTree, ASegmentWithMoreTextComesFirst) {
  PathTree tree;
  for (const auto* text : {"/{id}", "/{id}.gz", "/{id}.tar.gz", "/a.tar.gz"}) tree.add({text});
  EXPECT_EQ(tree.find("/a.tar.gz"), (std::vector<std::size_t>{3, 2, 1, 0}));
}

TEST(PathTemplate, AValueStaysInItsSegment) {
  const PathTemplate path{"/café/{id}/{note}"};
  EXPECT_EQ(path.parameters(), (std::vector<std::string>{"id", "note"}));
  EXPECT_EQ(path.fill({{"id", "a/b?c#d e%"}}), "/caf%C3%A9/a%2Fb%3Fc%23d%20e%25/{note}");
}

}  // namespace
}  // namespace pinproof
