#pragma once

#include <optional>
#include <string>
#include <vector>

#include "contract/errors.hpp"
#include "formats/http/http.hpp"

namespace pinproof::mock {

/// Why a request is not served. The contract decides what the error response looks like.
struct Problem {
  ErrorKind kind = ErrorKind::internal;
  /// What exactly was wrong, as a sentence.
  std::string detail;
  std::vector<Field> headers;
  /// Each of these overrides the contract's value for the kind.
  std::optional<int> status;
  std::string code;
  std::string message;
};

ErrorKind kind_for_status(int status);
/// The status and the message of a kind for which the contract has none.
int default_status(ErrorKind kind);
std::string default_message(ErrorKind kind);

}  // namespace pinproof::mock
