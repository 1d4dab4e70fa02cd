#include "contract/load/versions/versions.hpp"

#include <algorithm>
#include <limits>
#include <ranges>

#include <fmt/core.h>

#include "contract/load/limits.hpp"
#include "contract/load/sections.hpp"
#include "contract/load/values.hpp"
#include "contract/versions/schemes.hpp"
#include "formats/text/text.hpp"

namespace pinproof::loader {
namespace {

// The loader has no clock, so it treats a range that ends today as ending on this day.
using contract_limits::latest_day;

std::string hint_for_malformed(std::string_view text, const Scheme& scheme) {
  if (scheme.is_listed()) return suggest(text, scheme.names);
  if (text.starts_with('v') && scheme.parse(text.substr(1))) {
    return fmt::format("write {}, and put the v in the selector, as in \"v{{version}}\"", text.substr(1));
  }
  if (const auto* other = recognize_scheme(text)) {
    return fmt::format("expected {}; this fits the scheme '{}'", scheme.kind->form, other->name);
  }
  return fmt::format("expected {}", scheme.kind->form);
}

Version read_version(const Node& node, const Scheme& scheme) {
  const auto version = scheme.parse_written(read_single_line(node));
  if (!version) {
    node.fail(fmt::format("'{}' is not a version of this API", node.text()), hint_for_malformed(node.text(), scheme));
  }
  if (std::ranges::max(version->rank) > std::numeric_limits<std::int32_t>::max()) {
    node.fail("this version's number is too large", "for long numbers, use the scheme 'list'");
  }
  if (scheme.is_daily() &&
      (version_date(*version) < contract_limits::earliest_day || version_date(*version) > latest_day)) {
    node.fail("this date is out of range", "expected a year from 1970 to 2199");
  }
  return *version;
}

/// Oldest first.
std::vector<Version> read_version_list(std::span<const Node> items, const Scheme& scheme) {
  std::map<Version, Place> seen;
  for (const auto& item : items) {
    const auto [first, is_new] = seen.emplace(read_version(item, scheme), item.place());
    if (!is_new) fail_duplicate(item, "version " + first->first.text, first->second);
  }
  const auto versions = std::views::keys(seen);
  return {versions.begin(), versions.end()};
}

std::vector<Version> expand_range(const Version& from, const Version& to, const Node& end, const Scheme& scheme) {
  const std::size_t part = scheme.parts() - 1;
  if (part == 1 && from.rank[0] != to.rank[0]) {
    end.fail("a range cannot span majors",
             "list the versions instead, because the last minor of each major is unknown");
  }
  require_at_most(end, "this range", to.rank.at(part) - from.rank.at(part) + 1, "versions",
                  contract_limits::versions_in_range);
  std::vector<Version> versions;
  for (auto rank = from.rank; rank <= to.rank; ++rank.at(part)) versions.push_back(scheme.numbered(rank[0], rank[1]));
  return versions;
}

VersionSet read_range(const Node& node, const Scheme& scheme) {
  node.allow_keys({"from", "to"});
  if (!scheme.kind->allows_range) {
    node.fail("this version scheme does not allow a range", "list the versions, oldest first");
  }
  const bool dated = scheme.is_daily();
  const auto from = read_version(required(node, "from", "name the oldest version"), scheme);
  const Node& end =
      required(node, "to", dated ? "name the newest version, or write 'to: today'" : "name the newest version");
  if (dated && end.text() == "today") return {{}, version_date(from), std::nullopt};
  const auto to = read_version(end, scheme);
  if (to < from) end.fail("this range ends before it starts", "swap 'from' and 'to'");
  if (dated) return {{}, version_date(from), version_date(to)};
  return {expand_range(from, to, end, scheme)};
}

VersionSet read_version_set(const Node& node, const Scheme& scheme) {
  if (node.is_mapping()) return read_range(node, scheme);
  if (node.as_list().empty()) node.fail("no version is supported", "list at least one version");
  return {read_version_list(node.as_list(), scheme)};
}

void read_accepted_forms(const Node& section, Scheme& scheme) {
  for (const auto& item : section.items_at("accept")) {
    const auto flag = item.as_choice<bool Scheme::*>(
        "version form",
        {{"v-prefix", &Scheme::v_prefix}, {"ignore-patch", &Scheme::ignore_patch}, {"wildcards", &Scheme::wildcards}});
    if (flag == &Scheme::ignore_patch && scheme.parts() != 2) {
      item.fail("'ignore-patch' does not fit this scheme", "remove it, or use the scheme major.minor");
    }
    if (flag == &Scheme::wildcards && scheme.parts() == 0) {
      item.fail("'wildcards' does not fit this scheme", "remove it, or use a scheme with numbered versions");
    }
    scheme.*flag = true;
  }
}

Scheme read_scheme(const Node& section) {
  const Node& name = required(section, "scheme", "expected " + one_of(scheme_names()));
  Scheme scheme{all_schemes()[name.as_choice("scheme", scheme_names())]};
  read_accepted_forms(section, scheme);
  if (!scheme.is_listed()) return scheme;
  for (const auto* key : {"retired", "supported", "upcoming"}) {
    for (const auto& item : section.items_at(key)) {
      if (!item.is_mapping()) scheme.names.push_back(read_single_line(item));
    }
  }
  return scheme;
}

void read_retired_and_upcoming(const Node& section, Versions& versions) {
  const auto current = versions.supported.current(latest_day);
  for (const auto& item : section.items_at("retired")) {
    const auto version = read_version(item, versions.scheme);
    if (versions.supported.contains(version, latest_day)) {
      item.fail(fmt::format("{} is both retired and supported", version.text),
                "remove the version from one of the two lists");
    }
    if (version > current)
      item.fail("this retired version is newer than every supported version",
                "if the version is not released yet, move it to 'upcoming'");
  }
  for (const auto& item : section.items_at("upcoming")) {
    if (versions.supported.ends_today()) {
      item.fail("a range that ends today cannot have upcoming versions",
                "remove 'upcoming', and give the change a future date");
    }
    if (read_version(item, versions.scheme) <= current) {
      item.fail(fmt::format("{} is not upcoming", item.text()),
                fmt::format("list only versions newer than {}", current.text));
    }
  }
  versions.retired = read_version_list(section.items_at("retired"), versions.scheme);
  versions.upcoming = read_version_list(section.items_at("upcoming"), versions.scheme);
}

void read_aliases(const Node& section, Versions& versions) {
  for (const auto& [word, target] : section.members_at("aliases")) {
    if (versions.scheme.parse(read_single_line(word))) {
      word.fail(fmt::format("'{}' is a version, so it cannot be an alias", word.text()),
                "use a word, such as 'latest'");
    }
    versions.aliases[word.text()] = read_version_ref(target, versions);
  }
}

Major read_major(const Member& member, const VersionFormat& path, const Versions& versions) {
  const auto& [number, details] = member;
  if (!Scheme{}.parse(number.text())) {
    number.fail(fmt::format("'{}' is not a major", number.text()), "write only the number");
  }
  details.allow_keys({"released", "deprecated", "supported"});
  Major major{number.text(), path.around(number.text()), versions.supported, {}, {}, number.place()};
  if (const Node* released = value_at(details, "released")) major.released = read_date(*released);
  if (const Node* deprecated = value_at(details, "deprecated")) {
    major.deprecated = read_date(*deprecated);
    if (major.deprecated < major.released) {
      deprecated->fail("this major is deprecated before its release", "check both dates");
    }
  }
  if (const Node* supported = value_at(details, "supported")) {
    major.supported = read_version_set(*supported, versions.scheme);
    // A range of dates has no gaps, so checking the two ends is enough.
    const auto to_check = versions.supported.is_date_range()
                              ? std::vector{major.supported.floor(), major.supported.current(latest_day)}
                              : major.supported.all(latest_day);
    for (const auto& version : to_check) {
      if (versions.supported.contains(version, latest_day)) continue;
      supported->fail(fmt::format("{} is not in versions.supported", version.text),
                      supported_versions_hint(versions.supported));
    }
  }
  return major;
}

void read_majors(const Node& section, Contract& contract) {
  section.allow_keys({"path", "served"});
  const Node& path = required(section, "path", "say where the major is in the path, as in 'path: /v{major}'");
  const auto prefix = read_prefix(path, Scheme{});
  if (!prefix.major_only) path.fail("this path has no {major}", "for a whole version in the path, use a selector");
  if (prefix.around("").find('%') != std::string::npos) {
    path.fail("the path of a major cannot have spaces, accents or escapes", "move that part to the base path of --url");
  }
  const Node& served = required(section, "served", "list the majors, as in 'served: {1: {}, 2: {}}'");
  require_at_most(key_of(section, "served"), "this API", served.as_mapping().size(), "majors", contract_limits::majors);
  for (const auto& member : served.members()) {
    contract.majors.push_back(read_major(member, prefix, contract.versions));
  }
  if (contract.majors.empty()) served.fail("no major is served", "list at least one major");
  std::ranges::sort(contract.majors, {}, [](const Major& major) { return parse_digits(major.number); });
}

}  // namespace

std::string supported_versions_hint(const VersionSet& set) {
  constexpr std::size_t max_listed = 8;
  if (set.is_date_range() || set.listed.size() > max_listed) {
    return fmt::format("expected {} to {}", set.floor().text,
                       set.ends_today() ? "today" : set.current(latest_day).text);
  }
  return "expected " + one_of(version_texts(set.listed));
}

bool is_known(const Version& version, const Versions& versions) {
  const auto& supported = versions.supported;
  return supported.contains(version, latest_day) || (supported.is_date_range() && version < supported.floor()) ||
         std::ranges::binary_search(versions.retired, version) ||
         std::ranges::binary_search(versions.upcoming, version);
}

Version read_known_version(const Node& node, const Versions& versions) {
  auto version = read_version(node, versions.scheme);
  if (!is_known(version, versions)) {
    node.fail(fmt::format("there is no version {}", version.text),
              supported_versions_hint(versions.supported) + ", or add it under 'versions'");
  }
  return version;
}

std::map<Version, Member> read_by_version(std::span<const Member> members, const Versions& versions) {
  std::map<Version, Member> by_version;
  for (const auto& member : members) {
    const auto [first, is_new] = by_version.emplace(read_known_version(member.key, versions), member);
    if (!is_new) fail_duplicate(member.key, "version " + first->first.text, first->second.key.place());
  }
  return by_version;
}

VersionRef read_version_ref(const Node& node, const Versions& versions) {
  const auto& text = read_single_line(node);
  if (!versions.scheme.parse_written(text)) {
    if (text == "floor") return {VersionRef::Kind::floor};
    if (text == "current") return {VersionRef::Kind::current};
    node.fail(fmt::format("'{}' is not a version of this API", text),
              fmt::format("expected floor, current or {}", versions.scheme.kind->form));
  }
  auto version = read_version(node, versions.scheme);
  if (!versions.supported.contains(version, latest_day)) {
    node.fail(fmt::format("version {} is not supported", version.text), supported_versions_hint(versions.supported));
  }
  return {VersionRef::Kind::exact, std::move(version)};
}

void read_versions(const Node& root, Contract& contract) {
  const Node& section = required(root, "versions", "add, for example, 'versions: {scheme: major, supported: [1, 2]}'");
  section.allow_keys({"scheme", "supported", "accept", "aliases", "retired", "upcoming", "released"});
  auto& versions = contract.versions;
  versions.place = key_of(root, "versions").place();
  versions.scheme = read_scheme(section);
  if (value_at(section, "supported") == nullptr) {
    // A suite's rules omit this key, so the error points at the user's file, which must add it.
    const Node at = versions.place.source == root.place().source ? key_of(root, "versions") : key_of(root, "extends");
    at.fail("the supported versions are missing", "add 'versions: {supported: [...]}'");
  }
  versions.supported = read_version_set(*section.find("supported"), versions.scheme);
  read_retired_and_upcoming(section, versions);
  read_aliases(section, versions);
  for (const auto& [version, date] : read_by_version(section.members_at("released"), versions)) {
    versions.releases.push_back({version, read_date(date.value), date.key.place()});
  }
  if (const Node* majors = value_at(root, "majors")) read_majors(*majors, contract);
}

}  // namespace pinproof::loader
