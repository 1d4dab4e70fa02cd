#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "contract/errors.hpp"
#include "formats/json/json.hpp"
#include "harness/client/client.hpp"
#include "harness/requests/call.hpp"
#include "harness/requests/intent.hpp"

namespace pinproof::harness {

/// A request that is ready to go.
struct PreparedRequest {
  HttpRequest request;
  /// The name of the key that it carries, `invalid` or `none`.
  std::string key;
  Intent intent;
  /// Set if it names a record that the survey picked.
  std::optional<SampleUse> sample;

  /// "GET /v1/drafts": without the query, which may hold a secret.
  std::string request_line() const;
};

/// Throws Skipped if the call cannot be made.
PreparedRequest prepare(const TargetInfo& info, const Call& call);

/// The text of the scalar there, unless it is null. `body` may be null.
std::optional<std::string> scalar_at(const SharedJson& body, const Pointer& pointer);

/// A request that was answered, with all that assertions ask of it.
struct Exchange : PreparedRequest {
  HttpResponse response;
  /// Null if the body is not JSON.
  SharedJson json;

  int status() const { return response.status; }
  std::optional<std::string> header(std::string_view name) const { return response.headers.get(name); }
  bool has_valid_key() const { return key != no_key && key != invalid_key; }
  bool has_lifecycle_headers() const { return header("Deprecation") || header("Sunset") || header("Link"); }

  /// The text of a header, or of a scalar in the body.
  std::optional<std::string> text_at(const FieldLocation& location) const;
  /// The members of a comma-separated header, of an array, or of all that a wildcard finds.
  std::optional<std::vector<std::string>> list_at(const FieldLocation& location) const;
};

Exchange exchange_from(PreparedRequest sent, HttpResponse response);

/// A request got no answer from a target that answers others.
class NoResponse : public std::runtime_error {
 public:
  NoResponse(const HttpRequest& request, const SendResult& answer, bool is_violation = false);
  const HttpRequest& request() const { return *request_; }
  Failure cause() const { return cause_; }
  /// The connection breaks every time at this version, and not at another.
  bool is_violation() const { return is_violation_; }

 private:
  std::shared_ptr<const HttpRequest> request_;
  Failure cause_;
  bool is_violation_;
};

/// Sends them at the same time. Throws NoResponse, or Stopped if the target is down or a key has lapsed.
std::vector<Exchange> send_all(const TargetInfo& info, Client& client, std::vector<PreparedRequest> batch);
Exchange send_call(const TargetInfo& info, Client& client, PreparedRequest prepared);

}  // namespace pinproof::harness
