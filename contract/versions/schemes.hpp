#pragma once

#include "contract/versions/version.hpp"

namespace pinproof {

const std::vector<const SchemeKind*>& all_schemes();
/// In the order of `all_schemes`.
std::vector<std::string> scheme_names();

/// The scheme in which the text is a canonical version. Null if only the `list` scheme could accept the text.
const SchemeKind* recognize_scheme(std::string_view text);
/// The date in a release's name: "2025-01" gives 2025-01-01, and "2024-09-30.acacia" gives 2024-09-30.
std::optional<Date> date_in_release_name(std::string_view text);

}  // namespace pinproof
