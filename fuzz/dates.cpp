// The input is given to every date parser.

#include <string>

#include "formats/text/text.hpp"
#include "formats/text/time.hpp"
#include "fuzz/fuzz.hpp"

namespace pinproof::fuzz {
namespace {

constexpr Instant now{std::chrono::seconds(1'785'542'400)};

/// A time that came in one form is passed on in the others: a contract's sunset becomes a header, and the reverse.
void check_every_form(Instant instant) {
  require(parse_instant(format_instant(instant)) == instant, "an instant survives RFC 3339");
  require(parse_date(format_date(date_of(instant))) == date_of(instant), "its day survives");
  const auto http = parse_http_date(format_http_date(instant), now);
  require(http && http->instant == instant && http->format_problem.empty(), "it survives as an HTTP date");
  require(parse_structured_date("@" + std::to_string(instant.time_since_epoch().count())) == instant,
          "it survives as a structured date");
}

}  // namespace

void test_one(std::string_view input) {
  if (const auto date = parse_date(input)) {
    require(format_date(*date) == input, "a date has one text form");
    require(parse_instant(input) == Instant(*date), "a day alone is its midnight");
  }
  if (const auto instant = parse_instant(input)) check_every_form(*instant);
  if (const auto instant = parse_structured_date(input)) check_every_form(*instant);
  if (const auto http = parse_http_date(input, now)) {
    check_every_form(http->instant);
    const bool is_leap_second = input.find(":60") != std::string_view::npos;
    require(is_leap_second || http->format_problem.empty() == (format_http_date(http->instant) == trim(input)),
            "only the form that senders may use has no format problem");
  }
}

}  // namespace pinproof::fuzz
