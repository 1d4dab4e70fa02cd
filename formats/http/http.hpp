#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pinproof {

/// A header line, a query parameter, or a parameter within a header's value.
struct Field {
  std::string name;
  std::string value;

  bool operator==(const Field&) const = default;
};

/// The value of the first field with exactly this name.
std::optional<std::string> find_value(const std::vector<Field>& fields, std::string_view name);

/// Header lines in wire order. Names match in any case; values are kept byte for byte.
struct Headers {
  std::vector<Field> lines;

  bool has(std::string_view name) const;
  /// All lines of that name joined by ", ", which is equivalent in HTTP.
  std::optional<std::string> get(std::string_view name) const;
  std::vector<std::string> all(std::string_view name) const;
  void add(std::string name, std::string value);
  /// Replaces every line of that name.
  void set(std::string name, std::string value);
  void remove(std::string_view name);
  /// Whether a comma-separated header such as Vary has this member, in any case.
  bool lists(std::string_view name, std::string_view member) const;

  bool operator==(const Headers&) const = default;
};

struct HttpRequest {
  std::string method = "GET";
  /// Still percent-encoded: the path and query as a server gets them, or the whole URL as a client sends it.
  std::string target;
  Headers headers;
  std::string body;
  /// The sender knows that the request changes nothing, although its method could.
  bool is_read_only = false;

  bool operator==(const HttpRequest&) const = default;
};

struct HttpResponse {
  int status = 0;
  Headers headers;
  std::string body;

  bool succeeded() const { return status >= 200 && status < 300; }
};

bool is_safe_method(std::string_view method);
inline bool is_safe(const HttpRequest& request) { return request.is_read_only || is_safe_method(request.method); }
/// Whether a request with this method usually has a body.
bool takes_body(std::string_view method);
/// Whether `text` may be a header's name or a method.
bool is_token(std::string_view text);
/// "Not Found"; empty for a status that has no registered phrase.
std::string_view reason_phrase(int status);

/// The trimmed, non-empty members of a header's value. A separator inside quotes or <...> does not split.
std::vector<std::string_view> split_members(std::string_view value, char separator = ',');

/// `name=value`, `name="value"` or `name`: the name in lower case, and the value unquoted.
Field parse_header_parameter(std::string_view text);

/// `application/json; version="2"`: one member of Accept, or a Content-Type.
struct MediaType {
  std::string essence;            ///< In lower case.
  std::vector<Field> parameters;  ///< Names in lower case, values unquoted. Omits a parameter without `=`.

  static MediaType parse(std::string_view text);
  std::optional<std::string> parameter(std::string_view name) const;
  /// application/json, or any type that ends in +json.
  bool is_json() const;
};

/// The members of an Accept header as they were written, the most preferred first. Omits those with `q=0`.
std::vector<std::string_view> acceptable_types(std::string_view accept);

/// One link of RFC 8288.
struct Link {
  std::string target;                  ///< As written, so perhaps relative.
  std::vector<std::string> relations;  ///< In lower case, from the first `rel` only.
  std::vector<Field> parameters;       ///< Names in lower case, values unquoted.
};

struct LinkHeader {
  std::vector<Link> links;
  std::vector<std::string> malformed;  ///< The members that are not links.
};
LinkHeader parse_links(std::string_view value);
/// The target of the first link with this relation. Skips links with an `anchor`, which are about another resource.
std::optional<std::string> find_link(const Headers& headers, std::string_view relation);

inline bool is_client_error(int status) { return status >= 400 && status < 500; }

}  // namespace pinproof
