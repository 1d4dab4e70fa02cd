#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "contract/versions/version.hpp"

namespace pinproof {

/// Text around one placeholder, `{version}` or `{major}`: "placement {version}", "/api/v{major}".
struct VersionFormat {
  std::string before;
  std::string after;
  bool major_only = false;

  /// Nothing unless the text has exactly one of the two placeholders.
  static std::optional<VersionFormat> parse(std::string_view text);
  /// Puts any text in the placeholder, good or bad.
  std::string around(std::string_view value) const;
  /// What stands in the placeholder for a version: its text, or its major.
  std::string value_of(const Version& version) const;
  std::string serialize(const Version& version) const { return around(value_of(version)); }
  /// What stands in the placeholder, if the text around it is there exactly.
  std::optional<std::string_view> within(std::string_view text) const;
  /// A word and a space in front name a service. Such a header may list several services, separated by commas.
  bool names_service() const { return before.size() > 1 && before.ends_with(' '); }
};

/// One way in which a request comes by its version.
struct Selector {
  /// `fallback` stays last. No switch over this has a default, so the compiler names each one that lacks a new kind.
  enum class Kind { header, query, path, media_type, key, fallback };

  Kind kind = Kind::header;
  /// Of the header, the query parameter or the media type's parameter.
  std::string name;
  /// For a path, the prefix of every versioned route. Its placeholder lies in its last segment.
  VersionFormat format;
  /// The type that carries the parameter in Accept.
  std::string media_type;
  /// What the echo and discovery call this selector. By default, its kind's name.
  std::string label;
  /// The version that a `fallback` gives.
  VersionRef version;
  /// Kept for old clients. It works alone; what happens beside another explicit selector is not promised.
  bool legacy = false;

  /// Whether the client writes the version in the request.
  bool is_explicit() const { return !is_pin() && !is_default(); }
  bool is_pin() const { return kind == Kind::key; }
  bool is_default() const { return kind == Kind::fallback; }
  /// It has a header of its own, which is `name`.
  bool has_own_header() const;
  /// It is part of content negotiation, in Accept.
  bool is_negotiated() const;
  bool is_in_query() const;
  bool is_in_path() const;
  /// The request header that it reads, which Vary should name.
  std::optional<std::string> request_header() const;
  /// For messages: "the header Api-Version".
  std::string describe() const;
};

/// As a contract spells them, in the order of the enumerators.
const std::vector<std::string>& selector_kind_names();
std::string_view name_of(Selector::Kind kind);

}  // namespace pinproof
