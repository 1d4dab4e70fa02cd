#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "contract/errors.hpp"
#include "formats/http/http.hpp"
#include "formats/json/json.hpp"

namespace pinproof {

/// The mock's response for one kind of error. Applies where the contract has no requirement.
struct ErrorTemplate {
  std::optional<int> status;
  /// A string or a number. May be null.
  SharedJson code;
  std::string message;
  /// Merged over `MockSettings::error_body`. May be null.
  SharedJson body;
  std::vector<Field> headers;
};

/// The changes that the provider may make without notice. The mock simulates them on request.
struct FutureChanges {
  bool new_fields = true;
  bool new_enum_values = true;
  bool new_error_codes = true;
  bool drops_undocumented_fields = true;
};

/// The `mock` section: details that the mock needs and the provider does not guarantee. The harness never reads these.
/// Strings may contain the placeholders listed in docs/contracts.md.
struct MockSettings {
  /// On every response.
  std::vector<Field> headers;
  /// Request headers whose value becomes `{request_id}`; the first that is present wins.
  std::vector<std::string> request_id_from;
  /// May be null.
  SharedJson error_body;
  std::map<ErrorKind, ErrorTemplate> errors;
  /// The value of `Lifecycle::own_header`.
  std::string deprecation_notice = "deprecated";
  /// The template of an API key's secret, and the claims of its `{jwt}` (may be null).
  std::string secret;
  SharedJson secret_claims;
  FutureChanges future;
};

}  // namespace pinproof
