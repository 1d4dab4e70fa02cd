#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "formats/document/document.hpp"
#include "formats/text/files.hpp"
#include "formats/text/testing.hpp"
#include "formats/text/text.hpp"

namespace pinproof {
namespace {

std::string loaded_as_json(std::string bytes) {
  return dump_json(parse_document("a.yaml", std::move(bytes)).to_json());
}

std::string load_mistake(const std::string& bytes, const std::string& name = "a.yaml") {
  return input_error_from([&] { parse_document(name, bytes); });
}

std::string utf16_bytes(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const auto unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8U : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8U);
  }
  return bytes;
}

TEST(Load, ReadsEveryEncoding) {
  const std::string expected = R"({"a":"é€😀"})";
  EXPECT_EQ(loaded_as_json("\uFEFFa: é€😀\r\n"), expected);
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(loaded_as_json(utf16_bytes(u"\uFEFFa: é€😀\r\n", big_endian)), expected);
    EXPECT_EQ(loaded_as_json(utf16_bytes(u"{\"a\": \"é€😀\"}", big_endian)), expected);
  }
  EXPECT_EQ(loaded_as_json("a: |\r\n  b\r\n  c\r\n"), R"({"a":"b\nc\n"})");
}

TEST(Load, ReportsThePositionOfInvalidBytes) {
  EXPECT_THAT(load_mistake("a: 1\nb: caf\xE9"), testing::StartsWith("a.yaml:2:7: byte 0xE9 is not UTF-8\n"));
  EXPECT_THAT(load_mistake(utf16_bytes(u"a: \xD800!", false)), testing::StartsWith("a.yaml:1:4: this is not UTF-16\n"));
  EXPECT_THAT(load_mistake(std::string("{}\0x", 4)), testing::StartsWith("a.yaml:1:3: a NUL byte is not text\n"));
  EXPECT_THAT(load_mistake("é: 1\nb: \x01"),
              testing::StartsWith("a.yaml:2:4: not valid YAML: control characters are not allowed\n"));
}

TEST(Load, CountsLinesHoweverTheyEnd) {
  for (const char* end : {"\n", "\r\n", "\r"}) {
    EXPECT_EQ(load_mistake(replace_all("a: 1\na: 2\n", "\n", end)),
              "a.yaml:2:1: duplicate key 'a'\n  2 | a: 2\n    | ^ it is already on line 1");
    EXPECT_EQ(parse_document("a.json", replace_all("[\n\n 1]", "\n", end)).items()[0].place().text(), "a.json:3:2");
  }
}

TEST(Load, RecordsThePositionsOfJsonValues) {
  const auto root = parse_document("a.json", "{\"é\\\"\": [1.10,\r\n\t{\"b\": \"\\ud83d\\ude00\"}], \"\": null}");
  const auto items = root.require("é\"").items();
  EXPECT_EQ(items[0].text(), "1.10");
  EXPECT_EQ(items[0].place().text(), "a.json:1:10");
  EXPECT_EQ(items[1].require("b").text(), "😀");
  EXPECT_EQ(items[1].require("b").place().text(), "a.json:2:8");
  EXPECT_EQ(items[1].require("b").place().width, 14);
  EXPECT_TRUE(root.require("").is_null());
}

TEST(Load, OnlyAJsonFileMustBeJson) {
  EXPECT_EQ(loaded_as_json("{\"a\": 1,}"), R"({"a":1})");
  EXPECT_THAT(load_mistake("{\"a\": 1,}", "a.json"),
              testing::StartsWith("a.json:1:9: not valid JSON: unexpected '}'; expected string literal\n"));
}

TEST(Load, ResolvesAliasesAndMerges) {
  EXPECT_EQ(loaded_as_json("- &a {x: 1, y: 1}\n- {y: 2, <<: [*a, {x: 3, z: 3}], '<': &k key, *k : *a}"),
            R"([{"x":1,"y":1},{"y":2,"x":1,"z":3,"<":"key","key":{"x":1,"y":1}}])");
  EXPECT_EQ(loaded_as_json(R"({"<<": 1})"), R"({"<<":1})");
  const auto root = parse_document("a.yaml", "[&a [1], *a]");
  EXPECT_EQ(root.items()[0].identity(), root.items()[1].identity());
}

TEST(Load, CountsDocuments) {
  EXPECT_EQ(parse_documents("a.yaml", "---\n# none\n---\na: 1\n---\nb: 2\n---\n").size(), 2);
  EXPECT_EQ(load_mistake("# only this\n"), "a.yaml: the file is empty");
  EXPECT_THAT(load_mistake("a: 1\n---\nb: 2"), testing::StartsWith("a.yaml:3:1: a second document starts here\n"));
}

TEST(Load, RejectsADuplicateKey) {
  EXPECT_EQ(load_mistake("a: 1\nb: 2\n'a': 3"),
            "a.yaml:3:1: duplicate key 'a'\n"
            "  3 | 'a': 3\n"
            "    | ^^^ it is already on line 1");
  EXPECT_THAT(load_mistake(R"({"a": 1, "a": 2})"), testing::StartsWith("a.yaml:1:10: duplicate key 'a'\n"));
}

TEST(Load, ExplainsCommonMistakes) {
  EXPECT_EQ(load_mistake("- {get: /things/{id}}"),
            "a.yaml:1:17: not valid YAML: did not find expected ',' or '}'\n"
            "  1 | - {get: /things/{id}}\n"
            "    |                 ^ text with a {placeholder} needs quotes");
  EXPECT_THAT(load_mistake("get: {base}/things"), testing::EndsWith("text with a {placeholder} needs quotes"));
  EXPECT_THAT(load_mistake("a:\n\tb: 1"), testing::StartsWith("a.yaml:2:1: a tab is used as indentation\n"));
  EXPECT_THAT(load_mistake("a: 1\n\tb: 1"), testing::StartsWith("a.yaml:2:1: a tab is used as indentation\n"));
  EXPECT_THAT(load_mistake("```yaml\na: 1\n```"), testing::StartsWith("a.yaml:1:1: this is a Markdown code fence\n"));
  EXPECT_THAT(load_mistake("a:\u00A0x\nb: 1"), testing::StartsWith("a.yaml:1:3: this is a no-break space\n"));
  EXPECT_THAT(load_mistake("a: b: c"), testing::EndsWith("text that contains ': ' needs quotes"));
  EXPECT_THAT(load_mistake("a: 'b\nc: 1\n"), testing::EndsWith("while scanning a quoted scalar that starts on line 1"));
  EXPECT_THAT(load_mistake("a: *b"), testing::StartsWith("a.yaml:1:4: no anchor &b comes before this alias\n"));
  EXPECT_THAT(load_mistake("a: &a [*a]"), testing::HasSubstr("the alias *a is inside the value that it stands for"));
  EXPECT_THAT(load_mistake("a: !include b"), testing::StartsWith("a.yaml:1:4: unknown tag '!include'\n"));
  EXPECT_THAT(load_mistake("a: {{b}}"), testing::StartsWith("a.yaml:1:5: a key must be text\n"));
  EXPECT_THAT(load_mistake("<<: 1"), testing::StartsWith("a.yaml:1:1: only mappings can be merged\n"));
}

TEST(Load, LimitsNesting) {
  const auto nested = [](int depth, const char* core) {
    return std::string(depth, '[') + core + std::string(depth, ']');
  };
  EXPECT_EQ(loaded_as_json(nested(128, "")), nested(128, ""));
  EXPECT_THAT(load_mistake(nested(100'000, "")), testing::StartsWith("a.yaml:1:129: nested more than 128 levels deep"));
  EXPECT_THAT(load_mistake("- &a " + nested(100, "") + "\n- " + nested(100, "*a")),
              testing::StartsWith("a.yaml:2:103: nested more than 128 levels deep"));
}

TEST(Load, LimitsAliasExpansion) {
  std::string text = "- &a [0, 0]\n";
  for (int level = 0; level < 40; ++level) text += "- &a [*a, *a]\n";
  EXPECT_THAT(load_mistake(text), testing::HasSubstr(": aliases expand to more than 1000000 values\n"));
}

TEST(Load, ReadsEveryBuiltInSuite) {
  int files = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator("suites")) {
    if (entry.path().extension() != ".yaml") continue;
    EXPECT_FALSE(parse_documents(entry.path(), read_file(entry.path())).empty()) << entry.path();
    ++files;
  }
  EXPECT_GT(files, 0);
}

}  // namespace
}  // namespace pinproof
