#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/http/http.hpp"
#include "formats/json/json.hpp"
#include "formats/json/pointer.hpp"
#include "formats/text/error.hpp"

namespace pinproof {

enum class ErrorKind {
  // The four refusals of a version.
  missing,
  malformed,
  unsupported,
  retired,

  invalid_request,
  unauthenticated,
  invalid_key,
  forbidden,
  not_found,
  method_not_allowed,
  conflict,
  gone,
  too_large,
  rate_limited,
  internal,
  unavailable,
};

/// As a contract spells them, in the order of the enumerators.
const std::vector<std::string>& error_kind_names();
const std::string& name_of(ErrorKind kind);
inline bool is_version_error(ErrorKind kind) { return kind <= ErrorKind::retired; }

/// Where a response says something: in a header, or else at a pointer into its body.
struct FieldLocation {
  std::string header;
  Pointer pointer;

  /// As a contract spells it: "/error/code" or "header:X-Error-Code".
  std::string text() const { return header.empty() ? pointer.text() : "header:" + header; }
};

/// What the contract promises of one kind of error. What it leaves out is the server's choice.
struct ErrorPromise {
  /// Nothing if any 4xx will do.
  std::optional<int> status;
  std::optional<std::string> code;
  /// For a refusal: the oldest supported version is served instead.
  bool falls_forward = false;
  /// For a refusal: nothing is promised, so such a request may even be served.
  bool unspecified = false;
  /// Where a refusal tells what would have been accepted.
  std::optional<FieldLocation> floor;
  std::optional<FieldLocation> current;
  std::optional<FieldLocation> supported;
  Place place;
};

struct CatalogueCode {
  std::string code;
  Place place;
};

/// What the contract promises of error responses.
struct Errors {
  std::optional<FieldLocation> code;
  std::optional<FieldLocation> message;
  /// A header that repeats the code.
  std::string code_header;
  /// Of every error's body. May be null.
  SharedJson schema;
  /// The API's own codes, beyond those of `kinds`.
  std::vector<CatalogueCode> catalogue;
  std::map<ErrorKind, ErrorPromise> kinds;
  Place place;

  /// An empty promise for a kind that the contract says nothing of.
  const ErrorPromise& promise(ErrorKind kind) const;
};

}  // namespace pinproof
