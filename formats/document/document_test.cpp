#include "formats/document/document.hpp"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "formats/text/testing.hpp"

namespace pinproof {
namespace {

Node node_from_yaml(std::string text) { return parse_document("a.yaml", std::move(text)); }

TEST(Node, KeepsAScalarsText) {
  const auto root = node_from_yaml("versions: [1.10, 010]");
  EXPECT_EQ(root.find(*Pointer::parse("/versions/0"))->as_text(), "1.10");
  EXPECT_EQ(root.find(*Pointer::parse("/versions/1"))->as_integer(0, 10), 10);
  EXPECT_EQ(root.find(*Pointer::parse("/versions/2/x")), nullptr);
}

TEST(Node, TypesScalarsByTheCoreSchema) {
  EXPECT_EQ(dump_json(node_from_yaml(
                          "[yes, True, ~, '', 2026-08-01, -3, +4, 0x1F, 0o17, .5, 1e3, '1', 1.2.3, 1_0, .inf, -, e]")
                          .to_json()),
            R"(["yes",true,null,"","2026-08-01",-3,4,31,15,0.5,1000.0,"1","1.2.3","1_0",".inf","-","e"])");
  EXPECT_EQ(dump_json(node_from_yaml("{null: !!str 1, 2: !!int '2', c: !!str null, d: ! 5}").to_json()),
            R"({"null":"1","2":2,"c":"null","d":"5"})");
}

TEST(Node, FindsEveryKeyOfABigMapping) {
  std::string text;
  for (int n = 0; n < 500; ++n) text += "k" + std::to_string(n) + ": " + std::to_string(n) + "\n";
  const auto root = node_from_yaml(text);
  for (int n = 0; n < 500; ++n) ASSERT_EQ(root.require("k" + std::to_string(n)).as_integer(0, 500), n);
  for (const char* key : {"", "k", "k500", "z"}) EXPECT_EQ(root.find(key), nullptr);
  EXPECT_EQ(root.members()[2].key.text(), "k2");
}

TEST(Node, TakesOneValueAsAList) {
  const auto root = node_from_yaml("{none: , one: a, two: [a, b]}");
  EXPECT_EQ(root.require("none").as_list().size(), 0);
  EXPECT_EQ(root.require("one").as_list()[0].text(), "a");
  EXPECT_EQ(root.require("two").as_list().size(), 2);
}

TEST(Node, SuggestsTheNearestKey) {
  EXPECT_EQ(input_error_from([] { node_from_yaml("route: /a\nsunsett: 1").allow_keys({"route", "sunset"}); }),
            "a.yaml:2:1: unknown key 'sunsett'\n"
            "  2 | sunsett: 1\n"
            "    | ^^^^^^^ did you mean 'sunset'?");
}

TEST(Node, SaysWhatItExpected) {
  EXPECT_EQ(input_error_title_from([] { node_from_yaml("yes").as_bool(); }),
            "a.yaml:1:1: expected true or false, found 'yes'");
  EXPECT_EQ(input_error_title_from([] { node_from_yaml("99").as_integer(100, 599); }),
            "a.yaml:1:1: expected a whole number from 100 to 599, found '99'");
  EXPECT_EQ(input_error_title_from([] { node_from_yaml("2026-02-30").as_instant(); }),
            "a.yaml:1:1: expected a date, found '2026-02-30'");
  EXPECT_EQ(input_error_title_from([] { node_from_yaml("~").as_pointer(); }),
            "a.yaml:1:1: expected a JSON pointer, found nothing");
  EXPECT_EQ(input_error_title_from([] { node_from_yaml("[]").require("a"); }),
            "a.yaml:1:1: expected a mapping, found a list");
  EXPECT_EQ(input_error_title_from([] { node_from_yaml("b: 1").require("a"); }), "a.yaml:1:1: missing key 'a'");
  EXPECT_THAT(input_error_from([] { node_from_yaml("v: {version}").require("v").as_text(); }),
              testing::EndsWith("^ a placeholder needs quotes: \"{version}\""));
}

}  // namespace
}  // namespace pinproof
