#pragma once

#include "contract/versions/version.hpp"

namespace pinproof {

const std::vector<const SchemeKind*>& all_schemes();
/// In the order of `all_schemes`.
std::vector<std::string> scheme_names();

/// The scheme whose canonical form this text has. Null if only a list could have it as a version.
const SchemeKind* recognize_scheme(std::string_view text);
/// The day by which a release is named: "2025-01" gives its first day, and "2024-09-30.acacia" the date at its start.
std::optional<Date> date_in_release_name(std::string_view text);

}  // namespace pinproof
