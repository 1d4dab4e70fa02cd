#include "formats/schema/observed.hpp"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "formats/document/document.hpp"
#include "formats/text/text.hpp"

namespace pinproof {
namespace {

ObservedShape shape_of_yaml(const std::string& body) {
  return observe_shape(share(parse_document("body.yaml", body).to_json()));
}

/// The pointers of the leaf fields. An optional field ends in `?`.
std::string leaves_of(const ObservedShape& shape) {
  std::vector<std::string> leaves;
  for (auto field = shape.begin(); field != shape.end(); ++field) {
    if (std::next(field) != shape.end() && std::next(field)->first.starts_with(field->first)) continue;
    leaves.push_back(field->first.text() + (field->second.optional ? "?" : ""));
  }
  return join(leaves, " ");
}

std::string leaves(const std::string& body) { return leaves_of(shape_of_yaml(body)); }

TEST(ObservedShape, AFieldThatOnlySomeRecordsHaveIsOptional) {
  EXPECT_EQ(leaves("[{a: 1, b: 2}, {a: null}]"), "/*/a /*/b?");
}

TEST(ObservedShape, TheContentOfANullOrAnEmptyArrayIsUnknown) {
  const auto shape = shape_of_yaml("{a: null, list: []}");
  EXPECT_THAT(shape.at(*Pointer::parse("/a")).types, testing::IsEmpty());
  EXPECT_TRUE(has_parent_object(shape, *Pointer::parse("/b")));
  EXPECT_FALSE(has_parent_object(shape, *Pointer::parse("/a/b")));
  EXPECT_FALSE(has_parent_object(shape, *Pointer::parse("/list/*/b")));
}

TEST(ObservedShape, KeysThatAreDataBecomeAWildcard) {
  EXPECT_EQ(leaves("{by: {11111111-1111-4111-8111-111111111111: {n: 1}}}"), "/by/*/n");
  EXPECT_EQ(leaves("{by: {w1: 1, w2: 2}}"), "/by/*");
  EXPECT_EQ(leaves("{by: {ada@example.com: 1}}"), "/by/*");
  EXPECT_EQ(leaves("{by: {red: {n: 1}, green: {n: 2}}}"), "/by/*/n");
  EXPECT_EQ(leaves("{usage: {VCPU: 2, consumer_count: 1}}"), "/usage/* /usage/consumer_count");
  EXPECT_EQ(leaves("{metadata: {team: a}, mappings: {'': []}}"), "/mappings/* /metadata/*");
}

TEST(ObservedShape, FieldNamesThatResembleDataAreKept) {
  EXPECT_EQ(leaves("{a: {line1: x, city: y}, sha256: z, '@type': t}"), "/@type /a/city /a/line1 /sha256");
  EXPECT_EQ(leaves("{user: {ID: a, Name: b}}"), "/user/ID /user/Name");
  EXPECT_EQ(leaves("{from: {n: 1}, to: {n: 2}}"), "/from/n /to/n");
}

/// A key without digits, because digits would make the key count as data.
std::string name_for(int number) {
  auto name = std::to_string(number);
  for (auto& digit : name) digit = static_cast<char>(digit - '0' + 'a');
  return name;
}

TEST(ObservedShape, MoreThanAThousandKeysAreData) {
  auto record = Json::object();
  auto list = Json::array();
  for (int i = 0; i < 1000; ++i) record[name_for(i)] = i;
  for (int i = 0; i < 1002; ++i) list.push_back({{name_for(i), i}});
  EXPECT_EQ(observe_shape(share(record)).size(), 1001);
  record["more"] = 1;
  EXPECT_EQ(leaves_of(observe_shape(share(record))), "/*");
  EXPECT_EQ(leaves_of(observe_shape(share(list))), "/*/*");
}

TEST(ObservedShape, ATokenThatIsAKeyIsData) {
  EXPECT_EQ(leaves_of(shape_of_yaml("{tokens: {abcdefgh1jklmnop: read, main: 1}}")), "/tokens/* /tokens/main");
}

TEST(ObservedShape, FieldsBeyondTheDepthLimitAreUnknown) {
  const auto shape = shape_of_yaml(std::string(40, '[') + std::string(40, ']'));
  EXPECT_EQ(shape.rbegin()->first.tokens.size(), 32);
  EXPECT_THAT(shape.rbegin()->second.types, testing::IsEmpty());
}

TEST(ObservedShape, ConvertsToAJsonSchema) {
  const auto schema = to_json_schema(shape_of_yaml("[{a: 1, b: x, tags: {t: true}}, {a: null, b: 2}]"));
  EXPECT_EQ(dump_json(schema),
            R"({"type":"array","items":{"type":"object","properties":{"a":{"type":"number"},)"
            R"("b":{"type":["number","string"]},"tags":{"type":"object","additionalProperties":{"type":"boolean"}}},)"
            R"("required":["a","b"]}})");
  EXPECT_EQ(dump_json(to_json_schema({})), "{}");
}

TEST(ObservedShape, AMapInOneShapeBecomesAMapInTheOther) {
  EXPECT_EQ(leaves_of(with_maps_of(shape_of_yaml("{by: {unknown: {n: 1}}, x: 1}"),
                                   shape_of_yaml("{by: {INSTANCE: {n: 1}}}"))),
            "/by/*/n /x");
}

}  // namespace
}  // namespace pinproof
