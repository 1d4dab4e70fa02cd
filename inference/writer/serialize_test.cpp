#include "inference/writer/serialize.hpp"

#include <gtest/gtest.h>

namespace pinproof::inference {
namespace {

std::string serialize_versions(const SchemeKind& kind, const std::vector<std::string>& texts) {
  const Scheme scheme{.kind = &kind, .names = texts};
  VersionSet versions;
  for (const auto& text : texts) versions.listed.push_back(*scheme.parse(text));
  return serialize(versions);
}

TEST(Serialize, ManyConsecutiveVersionsBecomeARange) {
  EXPECT_EQ(serialize_versions(major_scheme, {"1", "2", "3", "4", "5"}), "{from: 1, to: 5}");
  EXPECT_EQ(serialize_versions(major_minor_scheme, {"1.7", "1.8", "1.9", "1.10", "1.11"}), "{from: 1.7, to: 1.11}");
  EXPECT_EQ(serialize_versions(major_scheme, {"1", "2", "3", "4", "6"}), "[1, 2, 3, 4, 6]");
}

TEST(Serialize, ListedNamesThatLookLikeNumbersStayAList) {
  EXPECT_EQ(serialize_versions(list_scheme, {"201", "202", "203", "204", "205"}), "[201, 202, 203, 204, 205]");
}

}  // namespace
}  // namespace pinproof::inference
