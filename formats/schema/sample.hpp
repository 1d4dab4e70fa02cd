#pragma once

#include <span>
#include <string_view>

#include "formats/schema/library.hpp"
#include "formats/schema/rule.hpp"

namespace pinproof::json_schema {

/// As SchemaLibrary::sample.
Json sample_of(const Rule& rule, SampleFor use, const Json* draft);

/// Rules that must all hold.
using Conjunction = std::span<const Rule* const>;

/// A string or a number that is likely to meet them. `name` is its property's, and `serial` tells items of a list
/// apart.
std::string sample_string(Conjunction rules, std::string_view name, int serial);
Json sample_number(Conjunction rules, bool is_whole, int serial);

}  // namespace pinproof::json_schema
