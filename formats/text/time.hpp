#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace pinproof {

/// All times are UTC.
using Date = std::chrono::sys_days;
using Instant = std::chrono::sys_seconds;

inline Date date_of(Instant instant) { return std::chrono::floor<std::chrono::days>(instant); }
Instant system_now();

/// Exactly YYYY-MM-DD, and a day that exists.
std::optional<Date> parse_date(std::string_view text);
/// A date alone (its midnight), or with a time after `T` or a space. Seconds, a fraction and a zone are optional.
std::optional<Instant> parse_instant(std::string_view text);

std::string format_date(Date date);
/// "2026-08-01T00:00:00Z".
std::string format_instant(Instant instant);
/// Only the date if the time is midnight.
std::string format_date_or_instant(Instant instant);
/// "Sat, 01 Aug 2026 00:00:00 GMT".
std::string format_http_date(Instant instant);

struct HttpDate {
  Instant instant;
  /// Empty for the only form that senders may use. Otherwise the problem: an obsolete form, `UTC`, or a wrong weekday.
  std::string format_problem;
};
/// The three forms of RFC 9110. `now` gives a two-digit year its century.
std::optional<HttpDate> parse_http_date(std::string_view text, Instant now);
/// "@1785542400": a Structured Field Date (RFC 9651), which parameters may follow.
std::optional<Instant> parse_structured_date(std::string_view text);

}  // namespace pinproof
