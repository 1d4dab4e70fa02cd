#include "formats/json/json.hpp"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

namespace pinproof {
namespace {

TEST(Json, KeepsTheOrderOfKeys) {
  EXPECT_EQ(dump_json(*parse_json(R"({"b": 1, "a": [null]})")), R"({"b":1,"a":[null]})");
}

TEST(Json, ARepeatedKeyKeepsItsPlaceAndGetsItsLastValue) {
  for (const int count : {2, 100}) {
    std::string others;
    for (int key = 0; key < count; ++key) others += ",\"" + std::to_string(key) + "\":{}";
    EXPECT_EQ(dump_json(*parse_json(R"({"a":1)" + others + R"(,"a":[2]})")), R"({"a":[2])" + others + "}");
  }
}

TEST(Json, RejectsInvalidJson) {
  for (const char* text : {"", "{", "{} x", "[1,]", "'a'", "\"\xFF\"", "1e999"}) EXPECT_FALSE(parse_json(text)) << text;
  EXPECT_FALSE(parse_json(std::string_view("{}\0x", 4)));
  EXPECT_TRUE(parse_json("null"));
}

TEST(Json, LimitsNestingButNotBracketsInStrings) {
  EXPECT_TRUE(parse_json(std::string(128, '[') + std::string(128, ']')));
  EXPECT_FALSE(parse_json(std::string(129, '[') + std::string(129, ']')));
  EXPECT_TRUE(parse_json("\"\\\"" + std::string(500, '[') + "\""));
}

TEST(Json, PrintsAnyBytes) {
  EXPECT_EQ(dump_json(Json("caf\xE9")), "\"caf\uFFFD\"");
  EXPECT_EQ(plain_text(Json("a\"b")), "a\"b");
  EXPECT_EQ(plain_text(Json(1.5)), "1.5");
}

TEST(Json, PrintsCompactlyJustAsTheLibraryDoes) {
  auto value = *parse_json(R"([null, true, false, 0, -9223372036854775808, 18446744073709551615, 1.0, -0.0, 1e300,
                               "", "é😀", [], {}, [[{}]], {"": {"a": [1, 2], "b": null}}])");
  for (int byte = 0; byte < 256; ++byte) {
    const auto text = "a" + std::string(1, static_cast<char>(byte));
    value.push_back(Json::object({{text, text}}));
  }
  EXPECT_EQ(dump_json(value), value.dump(-1, ' ', false, Json::error_handler_t::replace));
}

TEST(Json, ComparesByMeaning) {
  const auto same = [](const char* a, const char* b) { return same_json(*parse_json(a), *parse_json(b)); };
  EXPECT_TRUE(same(R"([{"a": 1, "b": 2}])", R"([{"b": 2.0, "a": 1}])"));
  EXPECT_FALSE(same(R"({"a": null})", R"({"b": null})"));
  EXPECT_FALSE(same("[1, 2]", "[2, 1]"));
  EXPECT_FALSE(same("1", "true"));
  EXPECT_FALSE(same("-1", "18446744073709551615"));
}

TEST(Json, NamesTypesAsJsonSchemaDoes) {
  const auto values = *parse_json(R"([null, true, 1, 1.0, 1.5, "", [], {}])");
  std::vector<std::string_view> names;
  for (const auto& value : values) names.push_back(type_name(value));
  EXPECT_THAT(names,
              testing::ElementsAre("null", "boolean", "integer", "integer", "number", "string", "array", "object"));
}

}  // namespace
}  // namespace pinproof
