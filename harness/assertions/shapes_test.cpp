#include "harness/assertions/testing.hpp"

namespace pinproof::harness {
namespace {

TEST_F(AssertionTest, ABodyHasTheShapeOfItsVersion) {
  const auto old_shape = reply(200, R"({"id": "w1", "name": "Bolt"})");
  EXPECT_EQ(verdict("shape: 1.0", get("/widgets/w1", "1.0", old_shape)), "passed");
  EXPECT_EQ(
      verdict("satisfies: shape-matches-version", get("/widgets/w1", "1.1", old_shape)),
      "the shape of 1.1 | a body with 1 difference | /title is missing; the body has /name, which it replaced in 1.1");
  EXPECT_EQ(verdict("shape: 1.0", get("/widgets/w1", "1.0", reply(200, "<html>"))),
            "the shape of 1.0 | a body that is not JSON");
}

}  // namespace
}  // namespace pinproof::harness
