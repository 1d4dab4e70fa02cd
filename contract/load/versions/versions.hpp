#pragma once

#include <map>
#include <span>
#include <string>

#include "contract/contract.hpp"
#include "formats/document/document.hpp"

namespace pinproof::loader {

/// A version that is supported, retired or upcoming. Before a range of dates, every day counts as retired.
Version read_known_version(const Node& node, const Versions& versions);
bool is_known(const Version& version, const Versions& versions);
/// Reads a mapping whose keys are known versions. Rejects two keys for the same version, such as 1.0 and v1.0.
std::map<Version, Member> read_by_version(std::span<const Member> members, const Versions& versions);
/// `floor`, `current`, or a supported version.
VersionRef read_version_ref(const Node& node, const Versions& versions);
/// "expected 1.0 or 1.1".
std::string supported_versions_hint(const VersionSet& set);

}  // namespace pinproof::loader
