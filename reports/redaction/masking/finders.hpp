#pragma once

#include "reports/redaction/masking/mask.hpp"
#include "reports/redaction/masking/tokens.hpp"

namespace pinproof::reports {

/// Detects the text's syntax and runs the finders below. `depth` is the number of JSON strings around the text.
Masks find_credentials(std::string_view text, int depth = 0);

enum class QuotedValues { credentials, all };
/// The body values that a message quotes. A message quotes a value as a JSON Pointer, a verb and JSON:
/// `/password is "x", not "y"`. The pointer shows whether the value is a credential, even if the value is short.
Masks find_quoted_values(std::string_view message, QuotedValues which);

/// Whether the text is JSON, truncated JSON, or several JSON values.
bool looks_like_json(std::string_view text);
void find_in_json(std::string_view text, int depth, Masks& masks);
/// Masks every value in the array or object at `at`, which belongs to the field `name`. Returns the end offset.
std::size_t mask_structure(std::string_view text, std::size_t at, std::string_view name, Masks& masks);
/// `name=value` and `name: value`, as in URLs, forms, attributes, logs and fragments of JSON.
void find_in_pairs(std::string_view text, Masks& masks);
/// XML elements, and HTML fields whose name is in an attribute.
void find_in_markup(std::string_view text, Masks& masks);
/// Credentials that are recognised without a field name: a URL's password, a bearer token, a JWT and a private key.
void find_by_pattern(std::string_view text, Masks& masks);

/// Masks `value`, which is a view into `text`. Returns false, and adds nothing, for an empty value or a placeholder.
bool add_mask(std::string_view text, std::string_view value, Masks& masks);

}  // namespace pinproof::reports
