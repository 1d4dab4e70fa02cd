#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "contract/errors.hpp"
#include "formats/http/http.hpp"
#include "formats/json/json.hpp"

namespace pinproof {

/// How the mock words one kind of error, where the contract promises nothing.
struct ErrorWording {
  std::optional<int> status;
  /// A string or a number. May be null.
  SharedJson code;
  std::string message;
  /// Merged over `MockChoices::error_body`. May be null.
  SharedJson body;
  std::vector<Field> headers;
};

/// What the provider may do without notice, and so what the mock does when it is asked for the future.
struct Future {
  bool new_fields = true;
  bool new_enum_values = true;
  bool new_error_codes = true;
  bool undocumented_fields_go = true;
};

/// What the mock must decide and the provider does not promise. The harness never reads this.
/// Strings may hold the placeholders listed in docs/contracts.md.
struct MockChoices {
  /// On every response.
  std::vector<Field> headers;
  /// Request headers whose value becomes `{request_id}`; the first that is present wins.
  std::vector<std::string> request_id_from;
  /// May be null.
  SharedJson error_body;
  std::map<ErrorKind, ErrorWording> errors;
  /// The value of `Lifecycle::own_header`.
  std::string deprecation_notice = "deprecated";
  /// The template of a key's secret, and the claims of the `{jwt}` in it (may be null).
  std::string secret;
  SharedJson secret_claims;
  Future future;
};

}  // namespace pinproof
