#include "formats/http/freshness.hpp"

#include <algorithm>

namespace pinproof {
namespace {

class CacheControl {
 public:
  explicit CacheControl(const Headers& headers) {
    const auto value = headers.get("Cache-Control").value_or("");
    for (const auto member : split_members(value)) directives_.push_back(parse_header_parameter(member));
  }

  bool has(std::string_view name) const { return find_value(directives_, name).has_value(); }

  /// With an argument, `no-cache` and `private` apply only to the headers that it lists.
  bool has_bare(const std::string& name) const { return std::ranges::count(directives_, Field{name, ""}) > 0; }

  /// Only the first occurrence counts, and a value that is not a number makes the response stale (4.2.1).
  bool has_positive_seconds(std::string_view name) const {
    const auto seconds = find_value(directives_, name).value_or("");
    return seconds.find_first_not_of("0123456789") == std::string::npos &&
           seconds.find_first_not_of('0') != std::string::npos;
  }

 private:
  std::vector<Field> directives_;
};

/// An Expires that is not a date, such as 0, means "already expired" (5.3).
bool expires_later(const Headers& headers, Instant now) {
  const auto expires = parse_http_date(headers.all("Expires").front(), now);
  const auto date = parse_http_date(headers.get("Date").value_or(""), now);
  return expires && expires->instant > (date ? date->instant : now);
}

}  // namespace

bool is_reusable_by_caches(const Headers& response, Instant now) {
  const CacheControl control(response);
  // A cache that knows `must-understand` ignores the `no-store` beside it (5.2.2.3).
  if (control.has("no-store") && !control.has("must-understand")) return false;
  if (control.has_bare("no-cache") || control.has_bare("private")) return false;
  if (control.has_positive_seconds("s-maxage") || control.has_positive_seconds("max-age")) return true;
  if (control.has("s-maxage")) return false;
  const bool must_revalidate = control.has("must-revalidate") || control.has("proxy-revalidate");
  if (control.has_positive_seconds("stale-while-revalidate") && !must_revalidate) return true;
  return !control.has("max-age") && (!response.has("Expires") || expires_later(response, now));
}

}  // namespace pinproof
