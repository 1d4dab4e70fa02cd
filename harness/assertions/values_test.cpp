#include "harness/assertions/testing.hpp"

namespace pinproof::harness {
namespace {

TEST_F(AssertionTest, StatusHeadersAndSchema) {
  const auto exchange = get("/widgets", "", reply(200, R"({"id": 1})", {{"ETag", "a"}}));
  EXPECT_EQ(verdict("status: [2xx, 304]", exchange), "passed");
  EXPECT_EQ(verdict("status: 404", exchange), "404 | 200");
  EXPECT_EQ(verdict("headers: {etag: a}", exchange), "passed");
  EXPECT_EQ(verdict("headers: {Sunset: {present: true}}", exchange), "Sunset is present | no Sunset header");
  EXPECT_EQ(verdict("schema: {required: [id]}", exchange), "passed");
  EXPECT_EQ(verdict("schema: {required: [name]}", exchange),
            "a body that matches the schema | 1 difference | /name is missing");
}

TEST_F(AssertionTest, JsonChecksEveryItemAndNeedsAtLeastOne) {
  const auto exchange = get("/widgets", "", reply(200, R"({"all": [{"n": 1}, {"n": 2}], "none": []})"));
  EXPECT_EQ(verdict("json: {/all/*/n: {type: integer}}", exchange), "passed");
  EXPECT_EQ(verdict("json: {/all/*/n: 1}", exchange), "/all/*/n is 1 | /all/1/n is 2");
  EXPECT_EQ(verdict("json: {/none/*/n: 1}", exchange), "inconclusive: /none is empty; create a record on the target");
}

}  // namespace
}  // namespace pinproof::harness
