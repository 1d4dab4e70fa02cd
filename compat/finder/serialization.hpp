#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compat/finder/schemas/schema_step.hpp"
#include "formats/openapi/openapi.hpp"

// Two schemas may allow the same values, and yet the values are written differently in a message.
namespace pinproof::compat {

/// How a parameter's style or media type has changed, as a clause for a report.
std::optional<std::string> style_change(const openapi::Parameter& before, const openapi::Parameter& after,
                                        const FlatSchema& old_schema);

/// The changes in how the fields of a form or the parts of a multipart body are written. `schemas` are the schemas of
/// the two contents.
std::vector<Difference> compare_field_encodings(const openapi::Content& before, const openapi::Content& after,
                                                const SchemaPair& schemas, Flatteners& flatteners);

inline constexpr const char* lost_reserved_characters = "must now percent-encode reserved characters";

}  // namespace pinproof::compat
