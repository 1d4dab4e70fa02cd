#include "formats/text/time.hpp"

#include <array>
#include <ctime>
#include <random>

#include <gmock/gmock.h>

namespace pinproof {
namespace {

constexpr Instant august_first{std::chrono::seconds(1'785'542'400)};

/// The C library is the independent reference.
std::string by_strftime(Instant instant, const char* format) {
  const std::time_t seconds = instant.time_since_epoch().count();
  std::tm parts{};
  gmtime_r(&seconds, &parts);
  std::array<char, 64> text{};
  return {text.data(), std::strftime(text.data(), text.size(), format, &parts)};
}

std::vector<Instant> random_instants() {
  std::mt19937_64 random(1);
  std::uniform_int_distribution<std::int64_t> years_1000_to_9998(-30'610'224'000, 253'370'764'799);
  std::vector<Instant> instants(2000);
  for (auto& instant : instants) instant = Instant(std::chrono::seconds(years_1000_to_9998(random)));
  return instants;
}

TEST(Time, TakesOnlyDaysThatExist) {
  EXPECT_EQ(parse_date("2026-08-01"), august_first);
  EXPECT_TRUE(parse_date("2000-02-29"));
  for (const char* text : {"", "2100-02-29", "2026-04-31", "2026-00-01", "2026-13-01", "2026-01-00", "2026-8-1",
                           "20260801", " 2026-08-01", "2026-08-01T00:00:00Z", "+026-08-01", "-026-08-01"}) {
    EXPECT_FALSE(parse_date(text)) << text;
  }
}

TEST(Time, ReadsInstantsInAnyZone) {
  for (const char* text : {"2026-08-01", "2026-08-01 00:00", "2026-08-01t00:00:00.999z", "2026-08-01T05:30:00+05:30",
                           "2026-07-31T16:00-0800", "2026-08-01 02:00:00 +02", "2026-07-31T23:59:60Z"}) {
    EXPECT_EQ(parse_instant(text), august_first) << text;
  }
  for (const char* text : {"2026-08-01T", "2026-08-01T24:00", "2026-08-01T00:00:00.", "2026-08-01T00:00Zx"}) {
    EXPECT_FALSE(parse_instant(text)) << text;
  }
}

TEST(Time, ReadsNoInstantThatItCouldNotWrite) {
  EXPECT_EQ(format_instant(parse_instant("9999-12-31T23:59:59Z").value()), "9999-12-31T23:59:59Z");
  EXPECT_EQ(parse_structured_date("@-62167219200"), parse_instant("0000-01-01").value());
  for (const char* text : {"9999-12-31T23:59:60Z", "9999-12-31T23:00-01:00", "0000-01-01T00:00+00:01"}) {
    EXPECT_FALSE(parse_instant(text)) << text;
  }
  EXPECT_FALSE(parse_http_date("Fri, 31 Dec 9999 23:59:60 GMT", august_first));
}

TEST(Time, ReportsTheProblemWithAnHttpDate) {
  const auto format_problem = [](const char* text) {
    return parse_http_date(text, august_first).value().format_problem;
  };
  EXPECT_EQ(format_problem("Sat, 01 Aug 2026 00:00:00 GMT"), "");
  EXPECT_EQ(format_problem("Sat, 31 Dec 2016 23:59:60 GMT"), "");
  EXPECT_EQ(format_problem("Sat, 01 Aug 2026 00:00:00 UTC"), "it says UTC instead of GMT");
  EXPECT_EQ(format_problem("Mon, 01 Aug 2026 00:00:00 GMT"), "that day is a Saturday, not a Monday");
  EXPECT_EQ(format_problem("Saturday, 01-Aug-26 00:00:00 GMT"), "it is in the obsolete RFC 850 form");
  EXPECT_EQ(format_problem("Sat Aug  1 00:00:00 2026"), "it is in the obsolete asctime form");
  for (const char* text : {"", "2026-08-01", "Sat, 1 Aug 2026 00:00:00 GMT", "sat, 01 aug 2026 00:00:00 GMT",
                           "Sat, 01 Aug 2026 00:00 GMT", "Sat, 01 Aug 2026 00:00:00 +0000"}) {
    EXPECT_FALSE(parse_http_date(text, august_first)) << text;
  }
}

TEST(Time, ATwoDigitYearIsAtMostFiftyYearsAhead) {
  const auto day = [](const char* text) { return format_date(date_of(parse_http_date(text, august_first)->instant)); };
  EXPECT_EQ(day("Wednesday, 01-Jan-76 00:00:00 GMT"), "2076-01-01");
  EXPECT_EQ(day("Saturday, 01-Jan-77 00:00:00 GMT"), "1977-01-01");
}

TEST(Time, LeavesOutTheTimeAtMidnight) {
  for (const char* text : {"2026-08-01", "2026-08-01T00:00:01Z"}) {
    EXPECT_EQ(format_date_or_instant(parse_instant(text).value()), text);
  }
}

TEST(Time, ReadsStructuredDates) {
  EXPECT_EQ(parse_structured_date("@1785542400;note=x"), august_first);
  EXPECT_EQ(format_instant(parse_structured_date("@-1").value()), "1969-12-31T23:59:59Z");
  for (const char* text : {"", "@", "true", "1785542400", "@1.5", "@+1", "@ 1", "@1 ;a", "@1785542400000", "@1, @2"}) {
    EXPECT_FALSE(parse_structured_date(text)) << text;
  }
}

TEST(Time, WritesWhatTheCLibraryWrites) {
  for (const auto instant : random_instants()) {
    ASSERT_EQ(format_instant(instant), by_strftime(instant, "%Y-%m-%dT%H:%M:%SZ"));
    ASSERT_EQ(format_http_date(instant), by_strftime(instant, "%a, %d %b %Y %H:%M:%S GMT"));
  }
}

TEST(Time, ReadsWhatTheCLibraryWrites) {
  for (const auto instant : random_instants()) {
    ASSERT_EQ(parse_date(by_strftime(instant, "%Y-%m-%d")), date_of(instant));
    ASSERT_EQ(parse_instant(by_strftime(instant + std::chrono::minutes(345), "%Y-%m-%d %H:%M:%S+05:45")), instant);
    for (const char* form : {"%a, %d %b %Y %H:%M:%S GMT", "%A, %d-%b-%y %H:%M:%S GMT", "%a %b %e %H:%M:%S %Y"}) {
      ASSERT_EQ(parse_http_date(by_strftime(instant, form), instant).value().instant, instant) << form;
    }
  }
}

TEST(Time, ADamagedDateIsRejectedOrReadAsWritten) {
  constexpr std::string_view damage = "0123456789-+ :T";
  std::mt19937 random(2);
  for (const auto instant : random_instants()) {
    auto text = format_date(date_of(instant));
    text[random() % text.size()] = damage[random() % damage.size()];
    const auto date = parse_date(text);
    ASSERT_EQ(date ? format_date(*date) : text, text);
  }
}

}  // namespace
}  // namespace pinproof
