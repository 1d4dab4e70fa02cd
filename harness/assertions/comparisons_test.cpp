#include "harness/assertions/testing.hpp"

namespace pinproof::harness {
namespace {

TEST_F(AssertionTest, AResponseIsComparedWithAnEarlierStep) {
  const auto widget = [&](const char* version, const char* body, const char* etag) {
    return get("/widgets/w1", version, reply(200, body, {{"ETag", etag}}));
  };
  earlier.add("first", widget("1.1", R"({"id": "w1", "title": "Nut", "size": 1})", "a"));
  const auto complete = widget("1.0", R"({"id": "w1", "name": "Nut", "size": 1})", "b");
  const auto incomplete = widget("1.0", R"({"id": "w1", "name": "Nut"})", "a");
  EXPECT_EQ(verdict("has_fields_of: first", complete), "passed");
  EXPECT_EQ(verdict("has_fields_of: first", incomplete),
            "at 1.0, the fields that 1.1 has | 1 difference that no change declares | /size is missing");
  EXPECT_EQ(verdict("etag_differs_from: first", complete), "passed");
  EXPECT_EQ(verdict("etag_differs_from: first", incomplete),
            "a different ETag for a different shape | ETag: a for both");
  EXPECT_EQ(verdict("same_record_as: first", widget("1.1", R"({"title": "Nut"})", "c")), "passed");
  EXPECT_EQ(
      verdict("same_record_as: first", widget("1.1", "{}", "c")),
      R"(the same record as a request at the newest version creates | a record with 1 difference | /title is missing, not "Nut")");
}

}  // namespace
}  // namespace pinproof::harness
