#pragma once

#include <span>
#include <string_view>

#include "formats/schema/library.hpp"
#include "formats/schema/rule.hpp"

namespace pinproof::json_schema {

/// Implements SchemaLibrary::sample.
Json sample_of(const Rule& rule, SampleFor use, const Json* draft);

/// Rules that all apply to one value.
using Conjunction = std::span<const Rule* const>;

/// A value that probably matches the rules. `name` is the property's name. `serial` makes the items of a list differ.
std::string sample_string(Conjunction rules, std::string_view name, int serial);
Json sample_number(Conjunction rules, bool is_whole, int serial);

}  // namespace pinproof::json_schema
