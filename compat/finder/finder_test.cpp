#include "compat/finder/finder.hpp"

#include <gmock/gmock.h>

#include "compat/examples_test.hpp"

namespace pinproof::compat {
namespace {

struct FinderCase {
  std::string before;
  std::string after;
  Lines found;
};

void expect_of_operation(const std::vector<FinderCase>& cases, const std::string& rest = "") {
  for (const auto& [before, after, found] : cases) {
    EXPECT_EQ(differences_between(api_with(before, rest), api_with(after, rest)), found) << before << " to " << after;
  }
}

void expect_of_description(const std::vector<FinderCase>& cases) {
  for (const auto& [before, after, found] : cases) {
    EXPECT_EQ(differences_between(before, after), found) << before << " to " << after;
  }
}

std::string with_parameter(const std::string& keys) { return "parameters: [{name: q, in: query, " + keys + "}]"; }

std::string served_at(const std::string& server, const std::string& path) {
  return fmt::format("servers: [{{url: '{}'}}]\npaths: {{'{}': {{get: {{}}}}}}", server, path);
}

TEST(Finder, PairsOperationsByTheRequestsTheyAnswer) {
  expect_of_description({
      {"paths: {/a: {get: {}}}",
       "paths: {/a: {put: {}}}",
       {"operation/added: PUT /a is new", "operation/removed: GET /a is gone"}},
      {"paths: {/a: {get: {operationId: x}}}",
       "paths: {/a: {get: {operationId: y}}}",
       {"operation/id-changed: GET /a was x, is now y"}},
      {"paths: {'/{a}/{b}': {get: {parameters: [{name: a, in: path, schema: {maxLength: 9}}]}}}",
       "paths: {'/{b}/{c}': {get: {parameters: [{name: b, in: path, schema: {maxLength: 9}}, {name: c, in: path}]}}}",
       {"operation/path-parameter-renamed: path.a is now called b",
        "operation/path-parameter-renamed: path.b is now called c"}},
      {served_at("https://x/v1/", "/a"), served_at("https://x", "/v1/a"), {}},
      {served_at("https://x/v1", "/a"),
       served_at("https://x/v2", "/a"),
       {"url/version-changed: v1 has become v2 in the URL"}},
      {served_at("https://x", "/v1/a"),
       served_at("https://x", "/v2/a"),
       {"url/version-changed: v1 has become v2 in the URL"}},
      {served_at("https://x/api", "/a"),
       served_at("https://x/rest", "/a"),
       {"url/base-path-changed: https://x/api/ has become https://x/rest/"}},
      {served_at("https://x", "/a"),
       served_at("https://y", "/a"),
       {"url/server-added: https://y/ is new", "url/server-removed: https://x/ is gone"}},
      {"paths: {/v1/a: {get: {}}, /v2/a: {get: {}}}",
       "paths: {/v2/a: {get: {}}, /v3/a: {get: {}}}",
       {"operation/added: GET /v3/a is new", "operation/removed: GET /v1/a is gone"}},
  });
}

TEST(Finder, ComparesParameters) {
  const auto optional = with_parameter("");
  const auto required = with_parameter("required: true");
  const auto typed = [](const std::string& type) { return with_parameter("schema: {type: " + type + "}"); };
  expect_of_operation({
      {"", optional, {"request/optional-parameter-added: query.q is new"}},
      {"", required, {"request/required-parameter-added: query.q is new"}},
      {optional, "", {"request/optional-parameter-removed: query.q is gone"}},
      {required, "", {"request/required-parameter-removed: query.q is gone"}},
      {optional, required, {"request/parameter-made-required: query.q is now required"}},
      {required, optional, {"request/parameter-made-optional: query.q is now optional"}},
      {"parameters: [{name: X-A, in: header}]", "parameters: [{name: x-a, in: header}]", {}},
      {typed("integer"), typed("string"), {"request/type-widened: query.q was integer, is now string"}},
      {typed("string"), typed("integer"), {"request/type-narrowed: query.q was string, is now integer"}},
      {typed("integer"), typed("string, format: uuid"), {"request/type-changed: query.q was integer, is now string"}},
      {typed("string"), typed("array, items: {type: string}"), {"request/type-widened: query.q is now a list"}},
      {typed("array"),
       with_parameter("explode: false, schema: {type: array}"),
       {"request/style-changed: query.q was exploded form, is now form"}},
      {typed("string"), with_parameter("explode: false, schema: {type: string}"), {}},
      {with_parameter("allowEmptyValue: true"),
       optional,
       {"request/constraint-narrowed: query.q may no longer be empty"}},
  });
}

TEST(Finder, ComparesBodies) {
  const auto of_type = [](const std::string& type) { return "requestBody: {content: {'" + type + "': {}}}"; };
  const auto answering = [](const std::string& type) { return "responses: {200: {content: {'" + type + "': {}}}}"; };
  const std::string optional = "requestBody: {}";
  const std::string required = "requestBody: {required: true}";
  expect_of_operation({
      {"", optional, {"request/optional-body-added: body is new"}},
      {"", required, {"request/required-body-added: body is new"}},
      {optional, "", {"request/body-removed: body is gone"}},
      {optional, required, {"request/body-made-required: body is now required"}},
      {required, optional, {"request/body-made-optional: body is now optional"}},
      {of_type("a/b"), of_type("A/B; charset=utf-8"), {}},
      {of_type("a/b"), of_type("a/*"), {"request/media-type-added: body may also be a/*"}},
      {of_type("*/*"), of_type("a/b"), {"request/media-type-removed: body may no longer be */*"}},
      {answering("*/*"), answering("a/b"), {}},
      {answering("a/b;v=1"),
       answering("a/b;v=2"),
       {"response/media-type-added: body may also be a/b;v=2",
        "response/media-type-removed: body may no longer be a/b;v=1"}},
      {"responses: {200: {}}", answering("a/b"), {"response/body-added: body is new"}},
      {answering("a/b"), "responses: {200: {}}", {"response/body-removed: body is gone"}},
  });
}

TEST(Finder, ComparesStatusesAndHeaders) {
  const std::string none = "responses: {200: {}}";
  const std::string optional = "responses: {200: {headers: {ETag: {}}}}";
  const std::string required = "responses: {200: {headers: {ETag: {required: true}}}}";
  expect_of_operation({
      {none,
       "responses: {200: {}, 202: {}, 409: {}}",
       {"response/success-status-added: status 202 is new", "response/error-status-added: status 409 is new"}},
      {none, "responses: {201: {}}", {"response/success-status-removed: status 200 has been replaced by 201"}},
      {none, "responses: {2XX: {}}", {}},
      {none, "responses: {default: {}}", {}},
      {"responses: {200: {}, default: {}}", none, {"response/error-status-removed: status default is gone"}},
      {"responses: {404: {}}",
       "responses: {410: {}}",
       {"response/error-status-changed: status 404 has been replaced by 410"}},
      {none, optional, {"response/optional-header-added: header.ETag is new"}},
      {none, required, {"response/required-header-added: header.ETag is new"}},
      {optional, none, {"response/optional-header-removed: header.ETag is gone"}},
      {required, none, {"response/required-header-removed: header.ETag is gone"}},
      {optional, required, {"response/header-made-required: header.ETag is now required"}},
      {required, optional, {"response/header-made-optional: header.ETag is now optional"}},
  });
}

TEST(Finder, DistinguishesErrorCodesFromOtherEnums) {
  const auto answer = [](int status, const std::string& codes) {
    return fmt::format("responses: {{{}: {}}}", status,
                       json_content("{properties: {errors: {items: {properties: {code: {enum: [" + codes + "]}}}}}}"));
  };
  const auto either = [](const std::string& more) {
    return "responses: {409: " + json_content("{oneOf: [{properties: {error_code: {const: A}}}" + more + "]}") + "}";
  };
  expect_of_operation({
      {answer(409, "A"),
       answer(409, "B"),
       {"response/error-code-added: body.errors[].code may also be \"B\"",
        "response/error-code-removed: body.errors[].code may no longer be \"A\""}},
      {answer(200, "A"), answer(200, "A, B"), {"response/enum-widened: body.errors[].code may also be \"B\""}},
      {either(""),
       either(", {properties: {error_code: {const: B}}}"),
       {"response/error-code-added: body may also be \"B\""}},
  });
}

TEST(Finder, ComparesSecurityByWhatARequestNeeds) {
  const auto* schemes = R"(components: {securitySchemes: {
    token: {type: http, scheme: bearer}, same: {type: http, scheme: Bearer}, key: {type: apiKey, in: header, name: Key},
    oauth: {type: oauth2, flows: {password: {tokenUrl: /a}}}, moved: {type: oauth2, flows: {password: {tokenUrl: /b}}}}})";
  expect_of_operation(
      {{"", "security: [{token: []}]", {"security/narrowed: access without credentials is no longer allowed"}},
       {"", "security: [{token: []}, {}]", {}},
       {"security: [{token: []}]", "security: [{same: []}]", {}},
       {"security: [{token: []}]",
        "security: [{token: []}, {key: []}]",
        {"security/widened: access with an API key in header key is now allowed"}},
       {"security: [{oauth: [a]}]",
        "security: [{oauth: [a, b]}]",
        {"security/narrowed: access with oauth2 (a) is no longer allowed"}},
       {"security: [{oauth: []}]",
        "security: [{moved: []}]",
        {"security/flow-url-changed: the password flow is now at /b"}}},
      schemes);
}

TEST(Finder, ComparesDeprecations) {
  const auto until = [](const std::string& day) { return "deprecated: true, x-sunset: " + day; };
  expect_of_operation({
      {"", until("2030-01-01"), {"deprecation/announced: POST /a is deprecated, with a sunset on 2030-01-01"}},
      {"deprecated: true", "", {"deprecation/withdrawn: POST /a is no longer deprecated"}},
      {until("2030-01-01"),
       until("2029-01-01"),
       {"deprecation/sunset-advanced: POST /a has its sunset on 2029-01-01, not 2030-01-01"}},
      {until("2030-01-01"),
       until("2031-01-01"),
       {"deprecation/sunset-postponed: POST /a has its sunset on 2031-01-01, not 2030-01-01"}},
      {until("2030-01-01"), until("'2030-01-01 01:00+01:00'"), {}},
      {until("2030-01-01T12:00:00Z"),
       until("2030-01-01"),
       {"deprecation/sunset-advanced: POST /a has its sunset on 2030-01-01, not 2030-01-01T12:00:00Z"}},
      {until("2030-01-01"),
       until("soon"),
       {"deprecation/sunset-unclear: POST /a has the sunset 'soon', which is not a date"}},
      {with_parameter(""), with_parameter("deprecated: true"), {"deprecation/announced: query.q is deprecated"}},
  });
}

TEST(Finder, TheClientReceivesWhatAWebhookSends) {
  const auto hook = [](const std::string& schema) { return "{post: {requestBody: " + json_content(schema) + "}}"; };
  const auto before = hook("{properties: {id: {}}}");
  const auto after = hook("{properties: {at: {}}, required: [at]}");
  const Lines found{"response/required-property-added: body.at is new",
                    "response/optional-property-removed: body.id is gone"};
  expect_of_description({
      {"paths: {}\nwebhooks: {paid: " + before + "}", "paths: {}\nwebhooks: {paid: " + after + "}", found},
      {"paths: {}\nwebhooks: {paid: {post: {}}}",
       "paths: {}\nwebhooks: {sent: {post: {}}}",
       {"webhook/added: webhook POST sent is new", "webhook/removed: webhook POST paid is gone"}},
  });
  expect_of_operation(
      {{"callbacks: {done: {'{$url}': " + before + "}}", "callbacks: {over: {'{$url}': " + after + "}}", found}});
}

TEST(Finder, AMoveFromSwaggerToOpenApiIsNoChange) {
  const auto* swagger = R"(
swagger: "2.0"
host: example.com
basePath: /v1
securityDefinitions: {old: {type: oauth2, flow: application, tokenUrl: /token}}
security: [{old: [read]}]
paths:
  /things:
    post:
      parameters:
        - {name: ids, in: query, type: array, items: {type: integer}, collectionFormat: multi}
        - {name: file, in: formData, type: file, required: true}
      responses: {200: {headers: {Age: {type: integer}}, schema: {$ref: "#/definitions/Thing"}}}
definitions: {Thing: {properties: {name: {type: string, x-nullable: true}}}}
)";
  const auto* openapi = R"(
openapi: 3.1.0
servers: [{url: "https://example.com/v1"}]
components: {securitySchemes: {new: {type: oauth2, flows: {clientCredentials: {tokenUrl: /token}}}}}
paths:
  /things:
    post:
      security: [{new: [read]}]
      parameters: [{name: ids, in: query, schema: {type: array, items: {type: integer}}}]
      requestBody:
        required: true
        content: {multipart/form-data: {schema: {required: [file], properties: {file: {type: string, format: binary}}}}}
      responses:
        200:
          headers: {age: {schema: {type: integer}}}
          content: {application/json: {schema: {properties: {name: {type: [string, "null"]}}}}}
)";
  expect_of_description({{swagger, openapi, {}}, {openapi, swagger, {}}});
}

TEST(Finder, AcceptsDocumentsThatWereBuiltInMemory) {
  const auto answering = [](const char* schema) {
    const openapi::Response response{.status = "200", .contents = {{"application/json", parse_document("", schema)}}};
    return openapi::Document{.operations = {{.path = "/things", .responses = {response}}}};
  };
  const auto found = find_differences(answering(R"({"$ref": "#/$defs/T", "$defs": {"T": {"properties": {"a": {}}}}})"),
                                      answering(R"({"type": "object"})"));
  ASSERT_EQ(found.size(), 1);
  EXPECT_EQ(found[0].rule, "response/optional-property-removed");
  EXPECT_EQ(found[0].all_uses().at(0)->operation, "GET /things");
}

}  // namespace
}  // namespace pinproof::compat
