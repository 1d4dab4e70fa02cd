#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "contract/lint/rules.hpp"
#include "formats/text/text.hpp"

namespace pinproof::linting {
namespace {

/// The same day so many months on, or that month's last day if it is shorter.
Date months_after(Date date, int months) {
  const auto later = std::chrono::year_month_day(date) + std::chrono::months(months);
  return later.ok() ? Date(later) : Date(later.year() / later.month() / std::chrono::last);
}

struct MajorRelease {
  Date date;
  Place place;
};

/// By the major's number. With `majors`, those of the path; otherwise those of the versions.
std::map<std::int64_t, MajorRelease> first_releases(const Contract& contract) {
  std::map<std::int64_t, MajorRelease> releases;
  for (const auto& major : contract.majors) {
    if (major.released) releases[parse_digits(major.number).value_or(0)] = {*major.released, major.place};
  }
  if (!contract.majors.empty() || contract.versions.scheme.parts() == 0) return releases;
  for (const auto& release : contract.versions.releases) {
    releases.try_emplace(release.version.rank[0], MajorRelease{release.date, release.place});
  }
  return releases;
}

std::vector<std::int64_t> served_majors(const Contract& contract) {
  std::vector<std::int64_t> numbers;
  numbers.reserve(contract.majors.size());
  for (const auto& major : contract.majors) numbers.push_back(parse_digits(major.number).value_or(0));
  if (!numbers.empty() || contract.versions.scheme.parts() == 0) return numbers;
  for (const auto& version : contract.versions.supported.listed) numbers.push_back(version.rank[0]);
  return numbers;
}

}  // namespace

Flaws short_notices(const Contract& contract) {
  Flaws flaws;
  if (!contract.promises.notice_days) return flaws;
  const std::chrono::days promised(*contract.promises.notice_days);
  for (const auto& deprecation : contract.deprecations) {
    if (!deprecation.sunset || !deprecation.announced || *deprecation.sunset - *deprecation.announced >= promised) {
      continue;
    }
    const auto notice = std::chrono::floor<std::chrono::days>(*deprecation.sunset - *deprecation.announced);
    const auto earliest = std::chrono::ceil<std::chrono::days>(*deprecation.announced + promised);
    flaws.push_back(
        {deprecation.place,
         fmt::format("the notice is {}, and {} are promised", counted(notice.count(), "day"), promised.count()),
         fmt::format("move the sunset to {} or later", format_date(earliest))});
  }
  return flaws;
}

Flaws undocumented_deprecations(const Contract& contract) {
  Flaws flaws;
  if (!contract.promises.documented_deprecations) return flaws;
  for (const auto& deprecation : contract.deprecations) {
    std::vector<std::string> lacking;
    if (trim(deprecation.reason).empty()) lacking.emplace_back("'reason'");
    if (!deprecation.sunset) lacking.emplace_back("'sunset'");
    if (deprecation.successor.empty()) lacking.emplace_back("'successor'");
    if (deprecation.guide.empty()) lacking.emplace_back("'guide'");
    if (lacking.empty()) continue;
    flaws.push_back({deprecation.place, "this deprecation has no " + one_of(lacking),
                     "each is promised a reason, a sunset, a successor and a guide"});
  }
  return flaws;
}

Flaws moves_of_the_floor(const Contract& contract) {
  Flaws flaws;
  if (!contract.promises.floor_stays) return flaws;
  const auto& versions = contract.versions;
  const auto floor = versions.supported.floor();
  if (!versions.retired.empty() && versions.retired.front() < floor) {
    flaws.push_back({versions.place,
                     fmt::format("the floor has moved from {} to {}", versions.retired.front().text, floor.text),
                     "it is promised to stay, so support the old one"});
  }
  for (const auto& deprecation : contract.deprecations) {
    if (deprecation.version != floor || !deprecation.sunset) continue;
    flaws.push_back({deprecation.place, "the floor has a sunset", "it is promised to stay, so take the sunset out"});
  }
  return flaws;
}

Flaws majors_too_close(const Contract& contract) {
  Flaws flaws;
  const auto months = contract.promises.months_between_majors;
  if (!months) return flaws;
  const auto releases = first_releases(contract);
  for (auto next = releases.begin(); next != releases.end(); ++next) {
    if (next == releases.begin()) continue;
    const auto& [number, release] = *std::prev(next);
    const auto earliest = months_after(release.date, *months);
    if (next->second.date >= earliest) continue;
    flaws.push_back(
        {next->second.place,
         fmt::format("major {} comes less than {} after major {}", next->first, counted(*months, "month"), number),
         fmt::format("the earliest day is {}", format_date(earliest))});
  }
  return flaws;
}

Flaws majors_not_kept(const Contract& contract) {
  Flaws flaws;
  const auto kept = contract.promises.majors_kept;
  const auto served = served_majors(contract);
  if (!kept || served.empty()) return flaws;
  const auto place = contract.majors.empty() ? contract.versions.place : contract.majors.back().place;
  for (auto number = std::max<std::int64_t>(served.back() - *kept + 1, 1); number < served.back(); ++number) {
    if (std::ranges::count(served, number) > 0) continue;
    flaws.push_back(
        {place, fmt::format("major {} is not served", number), fmt::format("the {} newest are promised", *kept)});
  }
  return flaws;
}

Flaws live_majors_that_end(const Contract& contract) {
  Flaws flaws;
  for (const auto& major : contract.majors) {
    if (major.deprecated || !major.supported.last_day) continue;
    flaws.push_back(
        {major.place,
         fmt::format("major {} is live, but its dates end on {}", major.number, format_date(*major.supported.last_day)),
         "write 'to: today', or say when it was 'deprecated'"});
  }
  return flaws;
}

Flaws deprecated_majors_that_grow(const Contract& contract) {
  Flaws flaws;
  for (const auto& major : contract.majors) {
    if (!major.deprecated || !major.supported.is_date_range() || major.supported.last_day) continue;
    flaws.push_back({major.place, fmt::format("major {} is deprecated, but has no last date", major.number),
                     fmt::format("write 'supported: {{from: {}, to: {}}}'", major.supported.floor().text,
                                 format_date(*major.deprecated))});
  }
  return flaws;
}

}  // namespace pinproof::linting
