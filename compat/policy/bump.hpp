#pragma once

#include <optional>
#include <string>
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

/// Throws InputError for a version such as 03/04/2026. `flag` is the one that would stand in for it.
void refuse_garbled_date(const openapi::Document& description, std::string_view flag);

/// How far the version has moved forward. Nothing if either cannot be read, or only one is a date.
std::optional<Bump> bump_between(std::string_view before, std::string_view after);

/// Whether a bump makes up for this break.
bool covers_break(std::optional<Bump> made, const Judgement& judgement, const BumpRule& rule);

/// Whether the two descriptions' versions fit what has changed between them.
reports::Result judge_bump(const openapi::Document& before, const openapi::Document& after,
                           const std::vector<Judgement>& judgements, const BumpRule& rule);

}  // namespace pinproof::compat
