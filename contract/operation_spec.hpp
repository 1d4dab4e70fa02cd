#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "contract/changes/change.hpp"
#include "contract/endpoint.hpp"
#include "formats/openapi/openapi.hpp"
#include "formats/schema/library.hpp"

namespace pinproof {

/// What one OpenAPI description says of a route. It holds from one version until the next edition's.
struct OperationSpec {
  Version since;
  /// False if that description lacks the route.
  bool has_endpoint = false;
  /// The first status of a success, and whether there are others.
  int status = 200;
  bool has_other_successes = false;
  /// JSON where there is a choice. Nothing if there is no body.
  std::optional<openapi::Content> request;
  std::optional<openapi::Content> response;
  bool requires_body = false;
  /// `json_body` of the response is not null. Each request asks this.
  bool has_json_response = false;
  openapi::DeprecationNotice notice;
  std::shared_ptr<const SchemaLibrary> schemas;

  /// That body, if it is JSON. Else null.
  const openapi::Content* json_body(Direction direction) const;
  /// The first example that fits the schema, else a body that is made up to fit it. With a `draft`, that is made to
  /// fit.
  Json sample(Direction direction, const Json* draft = nullptr) const;
};

}  // namespace pinproof
