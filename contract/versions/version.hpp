#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/text/time.hpp"

namespace pinproof {

/// One version of an API. Versions are ordered by rank, never by their text.
struct Version {
  /// Major, minor and patch; a date's days since 1970; or a position in a plain list.
  std::array<std::int64_t, 3> rank{};
  /// The canonical spelling: "1.10", "2021-06-01".
  std::string text;

  bool operator==(const Version& other) const { return rank == other.rank; }
  auto operator<=>(const Version& other) const { return rank <=> other.rank; }
};

Version date_version(Date date);
/// The day that a version of the date scheme names.
Date version_date(const Version& version);

/// A date without the time that may follow it; any other text whole. A version is a name, so no zone moves it.
std::string_view without_time_of_day(std::string_view text);

/// How an API spells its versions.
struct Scheme {
  enum class Kind { major, major_minor, semver, date, list };

  Kind kind = Kind::major;
  bool v_prefix = false;           ///< "v1.0" means 1.0.
  bool ignore_patch = false;       ///< "1.0.7" means 1.0.
  bool wildcards = false;          ///< "1.x", "1.2.x" and "*" mean the newest version that fits.
  std::vector<std::string> names;  ///< A plain list's versions, oldest first: retired, supported, then upcoming.

  /// Reads the canonical spelling and those that the flags add, but for wildcards. No signs, spaces or leading zeros.
  /// A number too large to hold is well-formed, and ranks above every other.
  std::optional<Version> parse(std::string_view text) const;
  /// Where versions are dates: the day alone of one that is written with a time, as tools that rewrite YAML leave it.
  std::string plain(std::string_view text) const;
  /// How many numbers a version has: 1 to 3, or 0 for dates and lists.
  int parts() const;
  /// A version of a numeric scheme. Numbers that the scheme lacks are dropped.
  Version numbered(std::int64_t major, std::int64_t minor = 0, std::int64_t patch = 0) const;
  /// "MAJOR.MINOR", "YYYY-MM-DD": for messages.
  std::string_view form() const;
};

/// As a contract spells them, in the order of the enumerators.
const std::vector<std::string>& scheme_kind_names();

/// The versions that are served: those listed, or every day of a range.
struct VersionSet {
  /// Oldest first. A numeric range is spelled out here. Empty for a range of dates.
  std::vector<Version> listed;
  std::optional<Date> first_day;
  /// Nothing for a range that ends today.
  std::optional<Date> last_day;

  bool is_date_range() const { return first_day.has_value(); }
  bool contains(const Version& version, Date today) const;
  Version floor() const;
  Version current(Date today) const;
  /// The newest member below `version`.
  std::optional<Version> before(const Version& version, Date today) const;
  /// Every member, oldest first.
  std::vector<Version> all(Date today) const;
};

/// A version as a contract refers to it: by name, or as whichever is oldest or newest at the time.
struct VersionRef {
  enum class Kind { exact, floor, current };

  Kind kind = Kind::floor;
  Version version;  ///< For `exact`.

  Version in(const VersionSet& supported, Date today) const;
};

}  // namespace pinproof
