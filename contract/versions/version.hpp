#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/text/collect.hpp"
#include "formats/text/time.hpp"

namespace pinproof {

/// One version of an API. Versions are ordered by rank, never by their text.
struct Version {
  /// Major, minor and patch; a date's days since 1970; or a position in a plain list.
  std::array<std::int64_t, 3> rank{};
  /// The canonical form: "1.10", "2021-06-01".
  std::string text;

  bool operator==(const Version& other) const { return rank == other.rank; }
  auto operator<=>(const Version& other) const { return rank <=> other.rank; }
};

inline std::vector<std::string> version_texts(const std::vector<Version>& versions) {
  return collect(versions, &Version::text);
}

Version date_version(Date date);
/// The day that a version of the date scheme names.
Date version_date(const Version& version);

/// Removes the time from a timestamp, and returns any other text unchanged. A version is a name, so the time zone is
/// ignored.
std::string_view without_time_of_day(std::string_view text);

struct Scheme;

/// A text that is almost a version, which a careless parser would accept.
struct MalformedVersion {
  /// Becomes part of a result's id.
  std::string label;
  std::string text;
  /// A server is allowed to treat the text as a well-formed but unsupported version.
  bool may_be_unsupported = false;
};

/// One way to write versions. Each is defined in a file of schemes/, and has a row in the table in schemes.cpp.
struct SchemeKind {
  /// As a contract writes it.
  std::string_view name;
  /// For messages: "MAJOR.MINOR".
  std::string_view form;
  /// How many numbers a version has: 1 to 3, or 0.
  int parts = 0;
  /// Each day is a version.
  bool is_daily = false;
  /// Only the names in the contract are versions.
  bool is_listed = false;
  /// A contract may give just the oldest and the newest version.
  bool allows_range = false;
  /// Parses the canonical form.
  std::optional<Version> (*parse)(const Scheme& scheme, std::string_view text);
  /// Builds malformed versions from the newest and the oldest supported version.
  std::vector<MalformedVersion> (*malformed)(const std::string& newest, const std::string& oldest);
};

extern const SchemeKind major_scheme, major_minor_scheme, semver_scheme, date_scheme, list_scheme;

/// How an API writes its versions.
struct Scheme {
  const SchemeKind* kind = &major_scheme;
  bool v_prefix = false;           ///< "v1.0" means 1.0.
  bool ignore_patch = false;       ///< "1.0.7" means 1.0.
  bool wildcards = false;          ///< "1.x", "1.2.x" and "*" mean the newest version that fits.
  std::vector<std::string> names;  ///< A plain list's versions, oldest first: retired, supported, then upcoming.

  /// Parses the canonical form and the forms that `v_prefix` and `ignore_patch` allow. Rejects signs, spaces and
  /// leading zeros. A number that overflows is well-formed, and ranks above every other number.
  std::optional<Version> parse(std::string_view text) const;
  /// In the date scheme, removes the time from a timestamp. Tools that rewrite YAML often turn a date into a timestamp.
  std::string plain(std::string_view text) const;
  /// For a version in a file or a flag, which may be a timestamp.
  std::optional<Version> parse_written(std::string_view text) const { return parse(plain(text)); }
  int parts() const { return kind->parts; }
  bool is_daily() const { return kind->is_daily; }
  bool is_listed() const { return kind->is_listed; }
  /// Builds a version of a numeric scheme. Ignores the numbers that the scheme does not have.
  Version numbered(std::int64_t major, std::int64_t minor = 0, std::int64_t patch = 0) const;
};

/// The supported versions: a list, or every day of a range.
struct VersionSet {
  /// Oldest first. A numeric range is expanded into this list. Empty for a range of dates.
  std::vector<Version> listed;
  std::optional<Date> first_day;
  /// Unset for a range that ends today.
  std::optional<Date> last_day;

  bool is_date_range() const { return first_day.has_value(); }
  bool ends_today() const { return first_day && !last_day; }
  bool contains(const Version& version, Date today) const;
  Version floor() const;
  Version current(Date today) const;
  /// The newest member below `version`.
  std::optional<Version> before(const Version& version, Date today) const;
  /// Every member, oldest first.
  std::vector<Version> all(Date today) const;
};

/// A reference to a version: an exact version, or whichever version is the oldest or the newest at the time.
struct VersionRef {
  enum class Kind { exact, floor, current };

  Kind kind = Kind::floor;
  Version version;  ///< For `exact`.

  Version in(const VersionSet& supported, Date today) const;
};

}  // namespace pinproof
