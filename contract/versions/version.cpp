#include "contract/versions/version.hpp"

#include <algorithm>

namespace pinproof {
namespace {

constexpr std::chrono::days one_day{1};

/// A range that ends today always contains its first day, even if the clock is set to an earlier day.
Date last_day_of(const VersionSet& set, Date today) { return set.last_day.value_or(std::max(today, *set.first_day)); }

}  // namespace

Version date_version(Date date) { return {{date.time_since_epoch().count(), 0, 0}, format_date(date)}; }

Date version_date(const Version& version) { return Date(std::chrono::days(version.rank[0])); }

std::string_view without_time_of_day(std::string_view text) {
  return parse_instant(text) ? text.substr(0, text.find_first_of("Tt ")) : text;
}

std::string Scheme::plain(std::string_view text) const {
  return std::string(is_daily() ? without_time_of_day(text) : text);
}

std::optional<Version> Scheme::parse(std::string_view text) const {
  if (auto version = kind->parse(*this, text)) return version;
  if (v_prefix && text.starts_with('v')) return kind->parse(*this, text.substr(1));
  return std::nullopt;
}

Version Scheme::numbered(std::int64_t major, std::int64_t minor, std::int64_t patch) const {
  Version version{{major, parts() > 1 ? minor : 0, parts() > 2 ? patch : 0}, std::to_string(major)};
  for (int i = 1; i < parts(); ++i) version.text += "." + std::to_string(version.rank.at(i));
  return version;
}

bool VersionSet::contains(const Version& version, Date today) const {
  if (!is_date_range()) return std::binary_search(listed.begin(), listed.end(), version);
  return version_date(version) >= *first_day && version_date(version) <= last_day_of(*this, today);
}

Version VersionSet::floor() const { return is_date_range() ? date_version(*first_day) : listed.front(); }

Version VersionSet::current(Date today) const {
  return is_date_range() ? date_version(last_day_of(*this, today)) : listed.back();
}

std::optional<Version> VersionSet::before(const Version& version, Date today) const {
  if (version <= floor()) return std::nullopt;
  if (is_date_range()) return date_version(std::min(version_date(version) - one_day, last_day_of(*this, today)));
  return *std::prev(std::lower_bound(listed.begin(), listed.end(), version));
}

std::vector<Version> VersionSet::all(Date today) const {
  if (!is_date_range()) return listed;
  std::vector<Version> days;
  for (Date day = *first_day; day <= last_day_of(*this, today); day += one_day) days.push_back(date_version(day));
  return days;
}

Version VersionRef::in(const VersionSet& supported, Date today) const {
  switch (kind) {
    case Kind::floor: return supported.floor();
    case Kind::current: return supported.current(today);
    default: return version;
  }
}

}  // namespace pinproof
