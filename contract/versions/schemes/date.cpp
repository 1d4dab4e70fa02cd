#include "contract/versions/version.hpp"
#include "formats/text/text.hpp"

namespace pinproof {
namespace {

std::optional<Version> parse_day(const Scheme& /*scheme*/, std::string_view text) {
  const auto date = parse_date(text);
  return date ? std::optional(date_version(*date)) : std::nullopt;
}

std::vector<MalformedVersion> malformed_days(const std::string& good, const std::string& oldest) {
  const auto year = oldest.substr(0, 4);
  return {{"no-dashes", replace_all(good, "-", "")},
          {"dots", replace_all(good, "-", ".")},
          {"no-day", good.substr(0, good.rfind('-'))},
          {"with-time", good + "T00:00:00Z"},
          {"trailing-letter", good + "z"},
          // These sort inside the range, which is all that a server comparing text would look at.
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
