#include "contract/versions/version.hpp"
#include "formats/text/text.hpp"

namespace pinproof {
namespace {

std::optional<Version> parse_day(const Scheme& /*scheme*/, std::string_view text) {
  const auto date = parse_date(text);
  return date ? std::optional(date_version(*date)) : std::nullopt;
}

std::vector<MalformedVersion> malformed_days(const std::string& newest, const std::string& oldest) {
  const auto year = oldest.substr(0, 4);
  return {{"no-dashes", replace_all(newest, "-", "")},
          {"dots", replace_all(newest, "-", ".")},
          {"no-day", newest.substr(0, newest.rfind('-'))},
          {"with-time", newest + "T00:00:00Z"},
          {"trailing-letter", newest + "z"},
          // These sort inside the supported range, so a server that only compares text accepts them.
          {"unpadded", year + "-12-1"},
          {"no-such-day", year + "-11-31", true},
          {"no-such-month", year + "-13-01", true}};
}

}  // namespace

const SchemeKind date_scheme{.name = "date",
                             .form = "YYYY-MM-DD",
                             .is_daily = true,
                             .allows_range = true,
                             .parse = parse_day,
                             .malformed = malformed_days};

}  // namespace pinproof
