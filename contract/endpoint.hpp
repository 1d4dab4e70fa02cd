#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "contract/versions/version.hpp"
#include "formats/http/http.hpp"
#include "formats/http/path_template.hpp"
#include "formats/json/json.hpp"
#include "formats/json/pointer.hpp"
#include "formats/text/error.hpp"

namespace pinproof {

/// A resource inside another body.
struct NestedResource {
  Pointer at;
  std::string resource;
};

/// What a JSON body holds, in its newest shape.
struct BodySpec {
  /// Self-contained: what it refers to in other files has been copied in. May be null.
  SharedJson schema;
  /// The empty pointer says that the whole body is that resource.
  std::vector<NestedResource> nested;
};

/// A request body that creates a record, as it is written from one version on.
struct Example {
  Version since;
  SharedJson body;
  Place place;
};

/// A kind of record. The mock stores it once, in its newest shape.
struct Resource {
  std::string name;
  BodySpec response;
  BodySpec request;
  /// Where a record has its id, in the newest shape.
  Pointer id;
  /// Oldest first. All describe the same record.
  std::vector<Example> examples;
  /// For the mock: what it starts with, and what fills the gaps in a new record.
  std::vector<SharedJson> records;
  SharedJson defaults;
  Place place;
  /// Of each of `records`.
  std::vector<Place> record_places;
};

/// How a list is cut into pages. The pointers are into the list's body, in its newest shape.
struct Paging {
  enum class Style { page, offset, cursor };

  Style style = Style::page;
  std::string parameter = "page";
  std::string size_parameter = "per_page";
  int size = 25;
  bool link_header = false;  ///< The next page is also a Link with rel="next".
  std::optional<Pointer> next_url;
  std::optional<Pointer> previous_url;
  std::optional<Pointer> next_cursor;
  std::optional<Pointer> total;
  std::optional<Pointer> page;
  std::optional<Pointer> page_count;
  std::optional<Pointer> page_size;
};

struct Assignment {
  Pointer at;
  SharedJson value;
};

/// What the mock does for a custom operation on one record.
struct Action {
  /// Unless the record has these values, the answer is the `conflict` error with this code and message.
  std::vector<Assignment> require;
  std::string refusal_code;
  std::string refusal_message;
  std::vector<Assignment> set;
  /// The resource that the record becomes, leaving its own. Empty if it stays.
  std::string move_to;
};

/// A path parameter that holds the id of a record.
struct RecordParameter {
  std::string name;
  std::string resource;
};

/// How a route answered a good request before a version changed that.
struct EarlierSuccess {
  Version until;
  int status = 200;
  bool has_body = true;
};

struct OperationSpec;

/// What an endpoint is at one version, after its changes and its OpenAPI documents.
struct EndpointVersion {
  /// A path selector's prefix, support and sunsets are not considered.
  bool exists = true;
  /// Of a success. Nothing if any 2xx will do.
  std::optional<int> status;
  bool has_body = true;
  /// Null if no OpenAPI document has the endpoint.
  const OperationSpec* spec = nullptr;
};

struct Endpoint {
  enum class Operation { list, read, create, update, remove, action, fixed, discovery };

  /// "GET /v1/drafts": the method and the path as the contract writes it, without a query. Unique.
  std::string name;
  std::string method;
  /// Without the prefix of a path selector. The prefix of `majors` stays.
  PathTemplate path;
  /// What the harness sends along. Values may hold `{parameters}`.
  std::vector<Field> query;
  Operation operation = Operation::fixed;
  /// What it lists, reads, creates, updates, removes or acts on. Empty for `fixed` and `discovery`.
  std::string resource;
  /// In path order. For a read, update, removal or action, the last one is the record's own id.
  std::vector<RecordParameter> records;
  /// The parameters of its path and query that no resource's list can fill.
  std::vector<std::string> open_parameters;
  BodySpec request;
  BodySpec response;
  /// Of a success at the newest version. Nothing if any 2xx will do.
  std::optional<int> status;
  /// Oldest first.
  std::vector<EarlierSuccess> earlier_successes;

  bool needs_key = false;
  /// An exempt route needs no version, and has one shape.
  bool versioned = true;
  /// A deployment may lack it altogether.
  bool optional = false;
  /// Under a path selector: the one prefix that its path was written with, as the placeholder's value ("1").
  /// Under `majors`: the major in its path.
  std::optional<std::string> only_under;
  /// The versions that added and dropped it.
  std::optional<Version> added;
  std::optional<Version> dropped;

  /// What OpenAPI descriptions say of it, oldest first. Empty if none has it.
  std::vector<std::shared_ptr<const OperationSpec>> specs;

  std::optional<Paging> paging;
  /// For the mock: the body of a `fixed` route, or what surrounds the records of any other. May be null.
  SharedJson body;
  Action action;
  Place place;

  EndpointVersion at(const Version& version) const;
  /// Whether a request to it only reads, so that it may be sent without --allow-writes and is checked at each version.
  bool is_read() const { return method == "GET"; }
  /// Whether an OpenAPI document has it.
  bool is_documented() const { return !specs.empty(); }
};

/// Where the harness gets a value for a `{parameter}` that is not a record's id.
struct Parameter {
  std::string name;
  /// A constant, if `route` is empty.
  std::string value;
  std::string endpoint;
  /// In that route's body at the newest version.
  Pointer at;
  /// The member's name is wanted, not its value.
  bool take_key = false;
};

}  // namespace pinproof
