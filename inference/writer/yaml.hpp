#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "contract/versions/version.hpp"
#include "formats/http/http.hpp"
#include "formats/json/json.hpp"

namespace pinproof::inference {

// Pieces of YAML. No text that goes in can end the scalar or the comment that holds it.

/// A scalar that a contract reads back as this text. It has quotes only where it needs them.
std::string scalar(std::string_view text);
/// `{name: value, ...}`, of values that are YAML already. Those that are empty are left out.
std::string flow_mapping(const std::vector<Field>& members);
/// A JSON value on one line.
std::string flow_value(const Json& value);
/// Whole lines, wrapped to the width of the file.
std::string comment(std::string_view text);

std::string flow_list(const std::vector<Version>& versions);
/// As `versions.supported` has them: a list, or a range.
std::string flow_versions(const VersionSet& versions);
/// For people: "1.0 to 1.39", "1, 2 and 4".
std::string summary_of(const VersionSet& versions);

}  // namespace pinproof::inference
