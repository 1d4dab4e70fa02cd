#include "formats/http/dates.hpp"

namespace pinproof {

std::optional<Instant> date_in(const HttpResponse& response, std::string_view header, Instant now) {
  const auto text = response.headers.get(header);
  const auto date = text ? parse_http_date(*text, now) : std::nullopt;
  return date ? std::optional(date->instant) : std::nullopt;
}

std::optional<Instant> time_shown(const HttpResponse& response, Instant local_now) {
  const auto lines = response.headers.all("Date");
  const auto date = lines.empty() ? std::nullopt : parse_http_date(lines.front(), local_now);
  return date ? std::optional(date->instant) : std::nullopt;
}

}  // namespace pinproof
