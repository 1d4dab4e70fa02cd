#include "formats/openapi/openapi.hpp"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "formats/text/files.hpp"
#include "formats/text/testing.hpp"

namespace pinproof::openapi {
namespace {

Document openapi_from(std::string text) { return read_openapi(parse_document("api.yaml", std::move(text))); }

std::string openapi_error(const std::string& text) {
  return input_error_title_from([&] { openapi_from(text); });
}

TEST(OpenApi, AnOperationInheritsFromItsPathAndTheRoot) {
  const auto api = openapi_from(R"(
openapi: 3.1.0
info: {title: Things, version: 1.10}
servers: [{url: "https://{region}.example.com/v1/", variables: {region: {default: eu}}}]
security: [{key: []}]
paths:
  x-note: {get: {}}
  /things/{id}:
    parameters: [{name: id, in: path}, {name: X-Trace, in: header}]
    get:
      deprecated: true
      x-sunset: 2026-08-01
      parameters: [{$ref: "#/components/parameters/trace"}]
      responses:
        2xx: {content: {application/json: {examples: {a: {value: 1}, b: {$ref: "#/lost"}}}}}
    put: {security: [], servers: [{url: /other}]}
components:
  parameters: {trace: {name: x-trace, in: header, required: true}}
  securitySchemes: {key: {type: http, scheme: Bearer}}
)");
  EXPECT_EQ(api.version, "1.10");
  ASSERT_EQ(api.operations.size(), 2);
  const auto& get = api.operations[0];
  EXPECT_EQ(get.name(), "GET /things/{id}");
  EXPECT_EQ(get.servers.at(0).url, "https://eu.example.com/v1");
  EXPECT_EQ(get.servers.at(0).base_path(), "/v1");
  EXPECT_EQ(get.security.alternatives.at(0).at(0).scheme.http_scheme, "bearer");
  EXPECT_EQ(get.notice, (DeprecationNotice{true, parse_instant("2026-08-01")}));
  ASSERT_EQ(get.parameters.size(), 2);
  EXPECT_TRUE(get.parameters[0].required && get.parameters[1].required);
  EXPECT_EQ(get.responses.at(0).status, "2XX");
  EXPECT_EQ(get.responses.at(0).contents.at(0).examples.size(), 1);
  EXPECT_TRUE(api.operations[1].security.alternatives.empty());
  EXPECT_EQ(api.operations[1].servers.at(0).base_path(), "/other");
}

TEST(OpenApi, SwaggerTakesTheSameForm) {
  const auto api = openapi_from(R"(
swagger: "2.0"
host: example.com
basePath: /v1
consumes: [application/json]
produces: [text/csv]
paths:
  /files:
    post:
      parameters:
        - {name: tags, in: query, type: array, items: {type: string}, collectionFormat: pipes, required: true}
        - {name: file, in: formData, type: file, required: true}
      responses:
        200: {schema: {type: string}, examples: {text/csv: "a,b"}}
        204: {}
)");
  const auto& post = api.operations.at(0);
  EXPECT_EQ(post.servers.at(0).url, "https://example.com/v1");
  ASSERT_EQ(post.parameters.size(), 1);
  EXPECT_EQ(post.parameters[0].style, "pipeDelimited");
  EXPECT_EQ(dump_json(post.parameters[0].content.schema->to_json()), R"({"type":"array","items":{"type":"string"}})");
  const auto& form = post.body.value().contents.at(0);
  EXPECT_EQ(form.media_type, "multipart/form-data");
  EXPECT_EQ(dump_json(form.schema->to_json()),
            R"({"type":"object","properties":{"file":{"type":"string","format":"binary"}},"required":["file"]})");
  EXPECT_EQ(post.responses.at(0).contents.at(0).examples.at(0).text(), "a,b");
  EXPECT_TRUE(post.responses.at(1).contents.empty());
}

TEST(OpenApi, FollowsReferencesFromFileToFile) {
  const ScratchFolder folder;
  write_file(folder / "api.yaml",
             "{openapi: 3.0.3, paths: {/a: {$ref: paths/a%20b.yaml}}, shared: {$ref: shared.json}}");
  write_file(folder / "paths/a b.yaml", "get: {parameters: [{$ref: '../api.yaml#/shared/a~1b'}]}");
  write_file(folder / "shared.json", R"({"a/b": {"name": "page", "in": "query"}})");
  EXPECT_EQ(load_openapi(folder / "api.yaml").operations.at(0).parameters.at(0).name, "page");
}

TEST(OpenApi, FindsAnchorsAndIdsButFetchesNothing) {
  const auto root = parse_document("a.yaml", R"(
refs: ["#here", "urn:thing#/type", "https://example.com/far.yaml#/a"]
schemas: [{$anchor: here, type: string}, {$id: "urn:thing", type: integer}])");
  References references;
  const auto refs = root.require("refs").items();
  EXPECT_EQ(text_at(references.follow(refs[0]).value().node, "type"), "string");
  EXPECT_EQ(references.follow(refs[1]).value().node.text(), "integer");
  EXPECT_FALSE(references.follow(refs[2]));
  EXPECT_THAT(references.unfetched(), testing::ElementsAre("https://example.com/far.yaml"));
}

TEST(OpenApi, SaysWhyItCannotRead) {
  EXPECT_EQ(openapi_error("pinproof: 1"), "api.yaml:1:1: this is not an OpenAPI document");
  EXPECT_EQ(openapi_error("openapi: 4.0.0"), "api.yaml:1:10: cannot read version 4.0.0 of this format");
  EXPECT_EQ(openapi_error("paths: [a]"), "api.yaml:1:8: expected a mapping, found a list");
  EXPECT_EQ(input_error_from([] { openapi_from("paths: {$ref: '#/thngs'}\nthings: {}"); }),
            "api.yaml:1:15: the reference '#/thngs' leads nowhere\n"
            "  1 | paths: {$ref: '#/thngs'}\n"
            "    |               ^^^^^^^^^ did you mean 'things'?");
  EXPECT_THAT(input_error_from([] { openapi_from("paths: {$ref: lost.yaml}"); }),
              testing::EndsWith("there is no file lost.yaml"));
  for (const char* text : {"paths: {$ref: '#/paths'}", "paths: {$ref: '#/paths/a'}"}) {
    EXPECT_THAT(input_error_from([&] { openapi_from(text); }), testing::HasSubstr("it goes round in a circle"));
  }
}

TEST(OpenApi, ABrokenExampleDoesNotAffectOtherReferences) {
  const auto api = openapi_from(R"(
paths:
  /a:
    get:
      parameters:
        - {name: a, in: query, examples: {lost: {$ref: '#/circle/a'}}}
        - {$ref: '#/section/b'}
circle: {$ref: '#/circle/a'}
section: {$ref: '#/elsewhere'}
elsewhere: {b: {name: b, in: query}})");
  EXPECT_EQ(api.operations.at(0).parameters.at(1).name, "b");
}

TEST(OpenApi, AMethodInCapitalsIsNotOverlooked) {
  EXPECT_EQ(openapi_from("paths: {/a: {GET: {}}}").operations.at(0).name(), "GET /a");
}

TEST(OpenApi, ASunsetsTwoDigitYearIsOfThisCentury) {
  EXPECT_EQ(DeprecationNotice::of(parse_document("a.yaml", "x-sunset: Saturday, 01-Aug-26 00:00:00 GMT")).sunset,
            parse_instant("2026-08-01"));
}

}  // namespace
}  // namespace pinproof::openapi
