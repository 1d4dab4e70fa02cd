#pragma once

#include <string>

#include "formats/json/json.hpp"
#include "formats/openapi/openapi.hpp"

/// Writes a parameter's value as its `style` and `explode` say.
namespace pinproof::loader {

/// Percent-encoded: "ids=1,2", "ids=1&ids=2" or "filter%5Bkind%5D=a".
std::string styled_query(const openapi::Parameter& parameter, const Json& value);
/// For a header, a cookie or a path, and not encoded: "1,2", ".1.2" or ";ids=1,2".
std::string styled_text(const openapi::Parameter& parameter, const Json& value);

}  // namespace pinproof::loader
