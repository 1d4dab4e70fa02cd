#pragma once

#include <string>
#include <string_view>
#include <variant>

#include "formats/http/http.hpp"
#include "formats/json/json.hpp"

namespace pinproof {

constexpr std::size_t max_form_fields = 5000;
constexpr std::size_t max_form_depth = 32;

/// Whether a Content-Type is application/x-www-form-urlencoded.
bool is_form_type(std::string_view content_type);

/// Writes an object as a form: `a[b]=c` for a nested key, and `a[0]=x` for an item of a list. A form cannot express
/// null, an empty list or an empty object, so those are left out.
std::string format_form(const Json& object);

struct FormError {
  bool is_too_large = false;
  /// A sentence.
  std::string detail;
};

/// Reads a form into an object whose scalars are all strings. `a[]=x`, `a[0]=x` and a repeated key give a list.
std::variant<SharedJson, FormError> parse_form(std::string_view text);
/// The same for fields that are already decoded, such as the parts of a multipart body.
std::variant<SharedJson, FormError> form_of_fields(const std::vector<Field>& fields);

/// The body as JSON, or else as a form if its Content-Type says so. Null if it is neither.
SharedJson fields_of_body(const HttpRequest& request);

/// Turns an object whose keys are all numbers into a list, in the order of the numbers. False for any other object.
bool numbered_members_to_list(Json& object);

}  // namespace pinproof
