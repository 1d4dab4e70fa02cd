#include "inference/server/versions/scan.hpp"

#include <gmock/gmock.h>

namespace pinproof::inference {
namespace {

using testing::ElementsAre;

TEST(Scan, FindsBothEndsOfEveryRunWithFewRequests) {
  for (const std::int64_t first : {0, 1, 9, 40}) {
    for (std::int64_t last = first; last < 300; ++last) {
      int tries = 0;
      const auto is_served = [&](std::int64_t number) {
        ++tries;
        return number >= first && number <= last;
      };
      const auto served = scan(is_served, {(first + last) / 2}, 3).served;
      ASSERT_EQ(std::tuple(*served.begin(), *served.rbegin(), std::ssize(served)),
                std::tuple(first, last, last - first + 1));
      ASSERT_LT(tries, 50);
    }
  }
}

TEST(Scan, CrossesOnlyGapsThatAreShorterThanItsLimit) {
  const std::set<std::int64_t> served{1, 4, 8, 20};
  const auto is_served = [&](std::int64_t number) { return served.contains(number); };
  EXPECT_THAT(scan(is_served, {1}, 3).served, ElementsAre(1, 4));
  EXPECT_THAT(scan(is_served, {1, 20}, 4).served, ElementsAre(1, 4, 8, 20));
}

TEST(Scan, KeepsOnlyTheStartsWhenEveryNumberIsServed) {
  const auto scanned = scan([](std::int64_t number) { return number > 0; }, {0, 2}, 3);
  EXPECT_TRUE(scanned.is_endless);
  EXPECT_THAT(scanned.served, ElementsAre(2));
}

}  // namespace
}  // namespace pinproof::inference
