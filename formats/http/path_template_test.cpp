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

TEST(PathTemplate, AValueStaysInItsSegment) {
  const PathTemplate path{"/café/{id}/{note}"};
  EXPECT_EQ(path.parameters(), (std::vector<std::string>{"id", "note"}));
  EXPECT_EQ(path.fill({{"id", "a/b?c#d e%"}}), "/caf%C3%A9/a%2Fb%3Fc%23d%20e%25/{note}");
}

}  // namespace
}  // namespace pinproof
