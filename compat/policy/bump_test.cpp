#include "compat/policy/bump.hpp"

#include <gmock/gmock.h>

namespace pinproof::compat {
namespace {

TEST(Bump, ReadsVersionsAsOpenApiDocumentsWriteThem) {
  EXPECT_EQ(bump_between("1.9", "1.10"), Bump::minor);
  EXPECT_EQ(bump_between("01.00.00", "01.00.01"), Bump::patch);
  EXPECT_EQ(bump_between("v1", "V2"), Bump::major);
  EXPECT_EQ(bump_between("1.4.2", "2.0.0-beta.1"), Bump::major);
  EXPECT_EQ(bump_between("2024-06-20", "2024-09-30.acacia"), Bump::date);
  EXPECT_EQ(bump_between("2024-07", "2024-10"), Bump::date);
}

TEST(Bump, TheSameOrAnOlderVersionIsNoBump) {
  EXPECT_EQ(bump_between("1.0", "v1.0.0"), Bump::none);
  EXPECT_EQ(bump_between("2.0", "1.5"), Bump::none);
  EXPECT_EQ(bump_between("2024-06-20", "2024-06-19"), Bump::none);
}

TEST(Bump, SomeVersionsCannotBeCompared) {
  for (const char* text : {"", "latest", "v", ".1", "2024-06-20", "03/04/2026", "3/4/26", "03-04-2026", "2026-02-30",
                           "99999999999999999999"}) {
    EXPECT_EQ(bump_between("1.0", text), std::nullopt) << text;
  }
}

}  // namespace
}  // namespace pinproof::compat
