#include "contract/versions/version.hpp"

#include <algorithm>
#include <limits>

#include "formats/text/text.hpp"

namespace pinproof {
namespace {

constexpr std::chrono::days one_day{1};

std::optional<std::int64_t> parse_version_number(std::string_view text) {
  if (text.empty() || text.find_first_not_of("0123456789") != std::string_view::npos) return std::nullopt;
  if (text.size() > 1 && text.front() == '0') return std::nullopt;
  return parse_digits(text).value_or(std::numeric_limits<std::int64_t>::max());
}

std::optional<Version> parse_numbered(const Scheme& scheme, std::string_view text) {
  const auto pieces = split(text, '.');
  const auto wanted = static_cast<std::size_t>(scheme.parts());
  const bool has_patch_to_ignore = scheme.ignore_patch && wanted == 2 && pieces.size() == 3;
  if (pieces.size() != wanted && !has_patch_to_ignore) return std::nullopt;

  Version version;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const auto number = parse_version_number(pieces[i]);
    if (!number) return std::nullopt;
    if (i < wanted) version.rank.at(i) = *number;
  }
  version.text = has_patch_to_ignore ? text.substr(0, text.rfind('.')) : text;
  return version;
}

std::optional<Version> parse_unprefixed(const Scheme& scheme, std::string_view text) {
  if (scheme.kind == Scheme::Kind::date) {
    const auto date = parse_date(text);
    return date ? std::optional(date_version(*date)) : std::nullopt;
  }
  if (scheme.kind == Scheme::Kind::list) {
    const auto name = std::ranges::find(scheme.names, text);
    if (name == scheme.names.end()) return std::nullopt;
    return Version{{name - scheme.names.begin(), 0, 0}, *name};
  }
  return parse_numbered(scheme, text);
}

/// A range that ends today has its first day even when the clock is set before it.
Date last_day_of(const VersionSet& set, Date today) { return set.last_day.value_or(std::max(today, *set.first_day)); }

}  // namespace

Version date_version(Date date) { return {{date.time_since_epoch().count(), 0, 0}, format_date(date)}; }

Date version_date(const Version& version) { return Date(std::chrono::days(version.rank[0])); }

std::string_view without_time_of_day(std::string_view text) {
  return parse_instant(text) ? text.substr(0, text.find_first_of("Tt ")) : text;
}

const std::vector<std::string>& scheme_kind_names() {
  static const std::vector<std::string> names{"major", "major.minor", "semver", "date", "list"};
  return names;
}

std::string Scheme::plain(std::string_view text) const {
  return std::string(kind == Kind::date ? without_time_of_day(text) : text);
}

std::optional<Version> Scheme::parse(std::string_view text) const {
  if (auto version = parse_unprefixed(*this, text)) return version;
  if (v_prefix && text.starts_with('v')) return parse_unprefixed(*this, text.substr(1));
  return std::nullopt;
}

int Scheme::parts() const {
  switch (kind) {
    case Kind::major: return 1;
    case Kind::major_minor: return 2;
    case Kind::semver: return 3;
    default: return 0;
  }
}

Version Scheme::numbered(std::int64_t major, std::int64_t minor, std::int64_t patch) const {
  Version version{{major, parts() > 1 ? minor : 0, parts() > 2 ? patch : 0}, std::to_string(major)};
  for (int i = 1; i < parts(); ++i) version.text += "." + std::to_string(version.rank.at(i));
  return version;
}

std::string_view Scheme::form() const {
  switch (kind) {
    case Kind::major: return "MAJOR";
    case Kind::major_minor: return "MAJOR.MINOR";
    case Kind::semver: return "MAJOR.MINOR.PATCH";
    case Kind::date: return "YYYY-MM-DD";
    default: return "a listed name";
  }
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
