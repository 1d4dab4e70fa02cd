#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "contract/contract.hpp"
#include "formats/json/document.hpp"

namespace pinproof::reading {

/// As a person writes it, so a date may have a time.
std::optional<Version> parse_written_version(std::string_view text, const Scheme& scheme);
/// A version that is supported, retired or upcoming. Before a range of dates, every day counts as retired.
Version read_known_version(const Node& node, const Versions& versions);
bool is_known(const Version& version, const Versions& versions);
/// The members of a mapping whose keys are known versions. Refuses two spellings of one version.
std::map<Version, Member> read_by_version(std::span<const Member> members, const Versions& versions);
/// `floor`, `current`, or a supported version.
VersionRef read_version_ref(const Node& node, const Versions& versions);
/// "expected 1.0 or 1.1".
std::string supported_versions_hint(const VersionSet& set);

}  // namespace pinproof::reading
