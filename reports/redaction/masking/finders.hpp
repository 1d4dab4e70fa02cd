#pragma once

#include <cstddef>
#include <string_view>

#include "reports/redaction/masking/mask.hpp"
#include "reports/redaction/masking/tokens.hpp"

// The parts of `find_credentials`, one for each syntax. Each adds to `masks`.
namespace pinproof::reports {

/// Whether the text is JSON, or the start of it, or several JSON values.
bool reads_as_json(std::string_view text);
/// `depth` is how many JSON strings the text is nested in.
void find_in_json(std::string_view text, int depth, Masks& masks);
/// Masks all that is in the list or object at `at`, which is the value of `name`. Gives its end.
std::size_t mask_structure(std::string_view text, std::size_t at, std::string_view name, Masks& masks);

/// `name=value` and `name: value`, as in URLs, forms, attributes, logs and fragments of JSON.
void find_in_pairs(std::string_view text, Masks& masks);
/// XML elements, and HTML fields whose name is in an attribute.
void find_in_markup(std::string_view text, Masks& masks);
/// What needs no name: a URL's password, a bearer token, a JWT and a private key.
void find_by_form(std::string_view text, Masks& masks);

/// Chooses among the above.
Masks find_credentials_at_depth(std::string_view text, int depth);
/// Masks `value`, which is a part of `text`, unless it is empty or already stands in for a secret.
void add_mask(std::string_view text, std::string_view value, Masks& masks);

}  // namespace pinproof::reports
