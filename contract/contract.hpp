#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "contract/changes/change.hpp"
#include "contract/endpoint.hpp"
#include "contract/errors.hpp"
#include "contract/indexed.hpp"
#include "contract/mock_choices.hpp"
#include "contract/selectors/selector.hpp"
#include "contract/versions/version.hpp"
#include "formats/text/error.hpp"
#include "formats/text/time.hpp"

namespace pinproof {

struct Release {
  Version version;
  Date date;
  Place place;
};

struct Versions {
  Scheme scheme;
  VersionSet supported;
  /// No longer served, and held back, each oldest first.
  std::vector<Version> retired;
  std::vector<Version> upcoming;
  /// Words that stand for a version, such as "latest".
  std::map<std::string, VersionRef, std::less<>> aliases;
  /// Oldest first.
  std::vector<Release> releases;
  Place place;
};

/// A major that stands in the path, beside versions that are selected in another way.
struct Major {
  std::string number;
  /// "/v1".
  std::string prefix;
  VersionSet supported;
  std::optional<Date> released;
  std::optional<Date> deprecated;
  Place place;
};

/// The headers by which a response says what it was served as.
struct Echo {
  std::string header;
  VersionFormat format;
  /// Holds the label of the selector that chose. May be empty.
  std::string source_header;
  /// It shows the newest change at or before the version (or the floor), not the version itself.
  bool shows_inflection = false;
  /// Whether these two kinds of response are promised to have it, as all others are.
  bool on_version_errors = false;
  bool on_unauthenticated = true;
  Place place;
};

/// On which responses Vary names the headers that select a version.
enum class VaryPromise { cacheable, always, never };

/// The route that tells which versions there are, and where its answer tells what.
struct Discovery {
  std::string endpoint;
  std::optional<FieldLocation> current;
  std::optional<FieldLocation> floor;
  std::optional<FieldLocation> supported;
  std::optional<FieldLocation> gated;
  std::optional<FieldLocation> pinned;
  std::optional<FieldLocation> effective;
  std::optional<FieldLocation> source;
  Place place;
};

/// How a request carries its key.
struct Auth {
  enum class Kind { bearer, header, basic, query };

  Kind kind = Kind::bearer;
  /// Of the header or query parameter.
  std::string name = "Authorization";
};

struct ApiKey {
  std::string name;
  /// Nothing where keys have no pin. With a `key` selector, a key that is older than versioning holds the floor.
  std::optional<VersionRef> pin;
  /// For the mock. Empty if it is to make one up.
  std::string secret;
};

/// The environment variable that holds a key's secret: "read-only" gives "PINPROOF_KEY_READ_ONLY".
std::string key_variable(std::string_view key_name);

/// How an API tells of a removal.
struct Lifecycle {
  /// The form of the Deprecation header. With `none`, no header is promised.
  enum class Dialect { rfc9745, http_date, boolean, none };

  Dialect dialect = Dialect::rfc9745;
  /// Deprecation holds the earliest removal, not the announcement.
  bool dated_at_sunset = false;
  /// The relation of the Link to the successor. Empty if none is promised.
  std::string link = "successor-version";
  /// A header of the provider's own that flags a deprecation, whatever its value. May be empty.
  std::string own_header;
  Place place;
};

/// Of exactly one of a route, a version and an error code.
struct Deprecation {
  std::string endpoint;
  /// With a route: the one path prefix that it was written with, as in Endpoint::only_under.
  std::optional<std::string> only_under;
  std::optional<Version> version;
  std::string code;

  /// Nothing where a description says only that it is deprecated.
  std::optional<Instant> announced;
  std::optional<Instant> sunset;
  /// A path or a URL; for a code, the code that replaces it. Each of these may be empty.
  std::string successor;
  std::string guide;
  std::string reason;
  Place place;

  /// The route's name, "version 1.0" or "code OLD_CODE".
  std::string subject() const;
  bool is_announced(Instant now) const { return now >= announced; }
  bool is_over(Instant now) const { return sunset && now >= *sunset; }
};

/// Promises that need no more than a number or a yes. docs/contracts.md says what each means.
struct Promises {
  std::optional<int> notice_days;
  std::optional<int> months_between_majors;
  std::optional<int> majors_kept;
  bool separate_majors = false;
  bool floor_stays = false;
  bool complete_changes = false;
  bool additions_reach_all = false;
  bool only_selectors_select = false;
  bool stable_codes = false;
  bool unsuffixed_codes = false;
  bool version_in_server = false;
  bool documented_deprecations = false;
};

/// What a contract file says, with all that it extends. Every name in it refers to something that exists.
struct Contract {
  /// The suite's name, or the file's path.
  std::string name;
  std::string title;
  /// The built-in suite whose rules it extends, however indirectly. May be empty.
  std::string suite;
  Versions versions;
  std::vector<Major> majors;
  /// In order of precedence.
  std::vector<Selector> selectors;
  std::optional<Echo> echo;
  VaryPromise vary = VaryPromise::cacheable;
  Errors errors;
  std::optional<Discovery> discovery;
  std::optional<Auth> auth;
  std::vector<ApiKey> keys;
  Lifecycle lifecycle;
  Promises promises;

  Indexed<Resource, &Resource::name> resources;
  /// Those of the resources, those under `routes`, and discovery's.
  Indexed<Endpoint, &Endpoint::name> endpoints;
  /// The endpoints that are set to null. The harness sends them nothing, whether or not `routes` still has them.
  std::vector<Endpoint> excluded;
  std::vector<Parameter> parameters;
  /// Oldest first, and in the file's order within a version.
  std::vector<Change> changes;
  Indexed<Deprecation, &Deprecation::subject> deprecations;
  /// Paths of the user's own scenario files and folders.
  std::vector<std::string> scenarios;
  MockChoices mock;
  /// Where each top-level key was last written, for reports that point at the contract.
  std::map<std::string, Place, std::less<>> sections;

  /// Each is null if there is none.
  const Selector* selector(Selector::Kind kind) const;
  const Selector* first_explicit_selector() const;
  const Selector* path_selector() const { return selector(Selector::Kind::path); }
  const Selector* pin_selector() const { return selector(Selector::Kind::key); }
  const Selector* default_selector() const { return selector(Selector::Kind::fallback); }
  const Endpoint* endpoint(std::string_view endpoint_name) const;
  const Resource* resource(std::string_view resource_name) const;
  const ApiKey* key(std::string_view key_name) const;
  const Major* major_of(const Endpoint& endpoint) const;

  /// False if only a default selects, so that every request gets the same version.
  bool is_versioned() const;
  /// Whether the route is part of that version. Support and sunsets are not considered.
  bool has_endpoint_at(const Endpoint& endpoint, const Version& version) const;
  /// The deprecation of the route at that version or of the version itself; of several, the first to end. Or null.
  const Deprecation* deprecation_of(const Endpoint* endpoint, const Version& version,
                                    Instant announced_by = Instant::max()) const;
  /// The versions that have a change, oldest first.
  std::vector<Version> gated_versions() const;
};

}  // namespace pinproof
