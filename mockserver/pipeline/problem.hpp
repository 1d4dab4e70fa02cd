#pragma once

#include <optional>
#include <string>
#include <vector>

#include "contract/errors.hpp"
#include "formats/http/http.hpp"

namespace pinproof::mock {

/// Why a request is not served. The contract decides how that looks on the wire.
struct Problem {
  ErrorKind kind = ErrorKind::internal;
  /// What exactly was wrong, as a sentence.
  std::string detail;
  std::vector<Field> headers;
  /// Each overrides the contract's choice for the kind.
  std::optional<int> status;
  std::string code;
  std::string message;
};

/// The kind that suits an error's status best.
ErrorKind kind_for_status(int status);
/// The status of a kind where the contract names none.
int usual_status(ErrorKind kind);
/// A sentence for people that fits every error of the kind.
std::string usual_message(ErrorKind kind);

}  // namespace pinproof::mock
