#include "contract/version.hpp"

#include <random>
#include <tuple>

#include <fmt/core.h>
#include <gtest/gtest.h>

namespace pinproof {
namespace {

Date day_named(std::string_view text) { return parse_date(text).value(); }

std::string canonical(const Scheme& scheme, std::string_view text) {
  const auto version = scheme.parse(text);
  return version ? version->text : "malformed";
}

TEST(Scheme, RefusesLooseSpellings) {
  const Scheme scheme{Scheme::Kind::major_minor};
  for (const auto* text : {"", "1", "1.", ".1", "1.2.3", "v1.2", "01.2", "1.02", "+1.2", "-1.2", "1.-0", "1. 2", " 1.2",
                           "1.1_0", "1.x", "1,2", "1e1.0", "١.٢"}) {
    EXPECT_EQ(canonical(scheme, text), "malformed") << text;
  }
  EXPECT_EQ(canonical(scheme, "0.0"), "0.0");
}

TEST(Scheme, ReadsWhatItsFlagsAdd) {
  const Scheme scheme{.kind = Scheme::Kind::major_minor, .v_prefix = true, .ignore_patch = true};
  for (const auto* text : {"1.0", "v1.0", "1.0.7", "v1.0.0"}) EXPECT_EQ(canonical(scheme, text), "1.0") << text;
  for (const auto* text : {"V1.0", "vv1.0", "1.0.x", "1.0.07", "1.0.", "1.0.1.2"}) {
    EXPECT_EQ(canonical(scheme, text), "malformed") << text;
  }
}

TEST(Scheme, AHugeNumberIsWellFormedAndRanksLast) {
  const Scheme scheme{Scheme::Kind::major_minor};
  EXPECT_GT(scheme.parse("1.18446744073709551617"), scheme.parse("1.999999999999"));
  EXPECT_LT(scheme.parse("1.18446744073709551617"), scheme.parse("2.0"));
}

TEST(Scheme, AListIsOrderedByPosition) {
  const Scheme scheme{.kind = Scheme::Kind::list, .names = {"zebra", "apple"}};
  EXPECT_LT(scheme.parse("zebra").value(), scheme.parse("apple").value());
  EXPECT_EQ(canonical(scheme, "Apple"), "malformed");
}

TEST(Scheme, NumberedVersionsAreOrderedAsTheirNumbers) {
  std::mt19937 random(1);
  // Few values of very different lengths, so that ties and 9 against 10 are both common.
  const std::array<std::int64_t, 8> numbers{0, 1, 2, 9, 10, 11, 100, 4'294'967'296};
  const auto pick = [&] {
    return std::array{numbers.at(random() % 8), numbers.at(random() % 8), numbers.at(random() % 8)};
  };
  const Scheme scheme{Scheme::Kind::semver};
  for (int round = 0; round < 2000; ++round) {
    const auto a = pick();
    const auto b = pick();
    const auto text = fmt::format("{}.{}.{}", a[0], a[1], a[2]);
    const auto version = scheme.parse(text).value();
    ASSERT_EQ(version.text, text);
    ASSERT_EQ(scheme.numbered(a[0], a[1], a[2]).text, text);
    ASSERT_TRUE((version <=> scheme.parse(fmt::format("{}.{}.{}", b[0], b[1], b[2])).value()) == (a <=> b)) << text;
  }
}

TEST(Scheme, WhateverIsReadWithoutFlagsIsCanonical) {
  std::mt19937 random(2);
  constexpr std::string_view alphabet = "0011999...v-+ x";
  int well_formed = 0;
  for (int round = 0; round < 20'000; ++round) {
    std::string text(random() % 7, ' ');
    for (auto& c : text) c = alphabet[random() % alphabet.size()];
    const Scheme scheme{static_cast<Scheme::Kind>(round % 3)};
    const auto version = scheme.parse(text);
    if (!version) continue;
    ++well_formed;
    ASSERT_EQ(scheme.numbered(version->rank[0], version->rank[1], version->rank[2]).text, text);
  }
  EXPECT_GT(well_formed, 500);
}

TEST(Scheme, DatesAreOrderedAsTheirText) {
  std::mt19937 random(3);
  const Scheme scheme{Scheme::Kind::date};
  const auto pick = [&] { return Date(std::chrono::days(random() % 40'000)); };
  for (int round = 0; round < 2000; ++round) {
    const auto day = pick();
    const auto a = date_version(day);
    const auto b = date_version(pick());
    ASSERT_EQ(version_date(scheme.parse(a.text).value()), day);
    ASSERT_EQ(a < b, a.text < b.text);
  }
  EXPECT_EQ(canonical(scheme, "2023-02-29"), "malformed");
}

TEST(VersionSet, ARangeGrowsWithTheDay) {
  const VersionSet set{{}, day_named("2024-02-27"), std::nullopt};
  const auto today = day_named("2024-03-01");
  EXPECT_EQ(set.all(today).size(), 4U);
  EXPECT_EQ(set.current(today).text, "2024-03-01");
  EXPECT_FALSE(set.contains(date_version(day_named("2024-03-02")), today));
  EXPECT_FALSE(set.contains(date_version(day_named("2024-02-26")), today));
  EXPECT_EQ(set.before(date_version(today), today)->text, "2024-02-29");
  EXPECT_EQ(set.before(date_version(day_named("2030-01-01")), today)->text, "2024-03-01");
  EXPECT_EQ(set.before(set.floor(), today), std::nullopt);
  EXPECT_EQ(set.current(day_named("2020-01-01")).text, "2024-02-27");
}

TEST(VersionSet, AListMayHaveGaps) {
  const Scheme scheme{Scheme::Kind::major};
  const VersionSet set{{scheme.numbered(1), scheme.numbered(3)}};
  EXPECT_FALSE(set.contains(scheme.numbered(2), {}));
  EXPECT_EQ(set.before(scheme.numbered(3), {})->text, "1");
  EXPECT_EQ(set.before(scheme.numbered(9), {})->text, "3");
  EXPECT_EQ(VersionRef{VersionRef::Kind::current}.in(set, {}).text, "3");
}

}  // namespace
}  // namespace pinproof
