#include "harness/outline/outline.hpp"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "formats/document.hpp"
#include "formats/text.hpp"

namespace pinproof::harness {
namespace {

Outline outline_of_yaml(const std::string& body) {
  const auto json = share(parse_document("body.yaml", body).to_json());
  return outline_of(std::span(&json, 1));
}

/// The pointers of its leaves, with ? after those that are optional.
std::string leaves_of(const Outline& outline) {
  std::vector<std::string> leaves;
  for (auto field = outline.begin(); field != outline.end(); ++field) {
    if (std::next(field) != outline.end() && std::next(field)->first.starts_with(field->first)) continue;
    leaves.push_back(field->first.text() + (field->second.optional ? "?" : ""));
  }
  return join(leaves, " ");
}

std::string leaves(const std::string& body) { return leaves_of(outline_of_yaml(body)); }

TEST(Outline, AFieldThatOnlySomeRecordsHaveIsOptional) { EXPECT_EQ(leaves("[{a: 1, b: 2}, {a: null}]"), "/*/a /*/b?"); }

TEST(Outline, ANullHasNoTypeAndAnEmptyListShowsNothing) {
  const auto outline = outline_of_yaml("{a: null, list: []}");
  EXPECT_THAT(outline.at(*Pointer::parse("/a")).types, testing::IsEmpty());
  EXPECT_TRUE(could_show(outline, *Pointer::parse("/b")));
  EXPECT_FALSE(could_show(outline, *Pointer::parse("/a/b")));
  EXPECT_FALSE(could_show(outline, *Pointer::parse("/list/*/b")));
}

TEST(Outline, KeysThatAreDataBecomeAWildcard) {
  EXPECT_EQ(leaves("{by: {11111111-1111-4111-8111-111111111111: {n: 1}}}"), "/by/*/n");
  EXPECT_EQ(leaves("{by: {w1: 1, w2: 2}}"), "/by/*");
  EXPECT_EQ(leaves("{by: {ada@example.com: 1}}"), "/by/*");
  EXPECT_EQ(leaves("{by: {red: {n: 1}, green: {n: 2}}}"), "/by/*/n");
  EXPECT_EQ(leaves("{usage: {VCPU: 2, consumer_count: 1}}"), "/usage/* /usage/consumer_count");
  EXPECT_EQ(leaves("{metadata: {team: a}, mappings: {'': []}}"), "/mappings/* /metadata/*");
}

TEST(Outline, FieldsThatOnlyLookLikeDataStay) {
  EXPECT_EQ(leaves("{a: {line1: x, city: y}, sha256: z, '@type': t}"), "/@type /a/city /a/line1 /sha256");
  EXPECT_EQ(leaves("{user: {ID: a, Name: b}}"), "/user/ID /user/Name");
  EXPECT_EQ(leaves("{from: {n: 1}, to: {n: 2}}"), "/from/n /to/n");
}

TEST(Outline, OneSideThatKnowsAMapTellsTheOther) {
  EXPECT_EQ(leaves_of(with_maps_of(outline_of_yaml("{by: {unknown: {n: 1}}, x: 1}"),
                                   outline_of_yaml("{by: {INSTANCE: {n: 1}}}"))),
            "/by/*/n /x");
}

}  // namespace
}  // namespace pinproof::harness
