#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "compat/policy/classify.hpp"
#include "compat/policy/policy.hpp"
#include "formats/openapi/openapi.hpp"
#include "reports/result.hpp"

namespace pinproof::compat {

/// Whether it is up to three numbers (`1.0`, `01.00.00`, `v2`, `2.0.0-beta`) or a date (`2024-09-30.acacia`,
/// `2024-10`).
bool is_readable_version(std::string_view text);

/// Throws InputError for a version such as 03/04/2026. `flag` is the flag that overrides the document's version.
void reject_ambiguous_date(const openapi::Document& document, std::string_view flag);

/// Nothing if a version cannot be parsed, or if only one of the two is a date.
std::optional<Bump> bump_between(std::string_view before, std::string_view after);

/// Whether the version bump that was made allows this breaking change.
bool allows_breaking_change(std::optional<Bump> made, const Judgement& judgement, const BumpRule& rule);

/// Checks that the version bump is large enough for the changes.
reports::Result judge_bump(const openapi::Document& before, const openapi::Document& after,
                           const std::vector<Judgement>& judgements, const BumpRule& rule);

}  // namespace pinproof::compat
