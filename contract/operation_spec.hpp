#pragma once

#include <memory>
#include <optional>

#include "contract/changes/change.hpp"
#include "contract/endpoint.hpp"
#include "formats/openapi/openapi.hpp"
#include "formats/schema/library.hpp"

namespace pinproof {

/// An endpoint as one OpenAPI document describes it. Applies from `since` until the next document's version.
struct OperationSpec {
  Version since;
  /// False if the document does not have the endpoint.
  bool has_endpoint = false;
  /// The lowest success status, and whether the document allows other success statuses.
  int status = 200;
  bool has_other_successes = false;
  /// The JSON content if there are several media types. Unset if there is no body.
  std::optional<openapi::Content> request;
  std::optional<openapi::Content> response;
  bool requires_body = false;
  /// Caches whether the response has a `json_body`, because every request needs to know.
  bool has_json_response = false;
  openapi::DeprecationNotice notice;
  std::shared_ptr<const SchemaLibrary> schemas;

  /// The request or response body if it is JSON, otherwise null.
  const openapi::Content* json_body(Direction direction) const;
  /// The first example that matches the schema, or else a generated body. A `draft` is adjusted to match the schema.
  Json sample(Direction direction, const Json* draft = nullptr) const;
};

}  // namespace pinproof
