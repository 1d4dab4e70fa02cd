#include "contract/load/load.hpp"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "formats/text/files.hpp"
#include "formats/text/testing.hpp"

namespace pinproof {
namespace {

using testing::ElementsAre;

Contract with_header_selector(const std::string& rest) {
  return parse_contract("api.yaml",
                        "pinproof: 1\nversions: {scheme: major, supported: [1, 2]}\nselect: {header: V}\n" + rest);
}

Contract with_path_selector(const std::string& rest) {
  return parse_contract(
      "api.yaml",
      "pinproof: 1\nversions: {scheme: major, supported: [1, 2]}\nselect: {path: '/api/v{version}'}\n" + rest);
}

std::vector<std::string> endpoint_names_of(const Contract& contract) {
  std::vector<std::string> names;
  names.reserve(contract.endpoints.size());
  for (const auto& endpoint : contract.endpoints) names.push_back(endpoint.name);
  return names;
}

TEST(Load, AMinimalContractHasOnlyDefaults) {
  const auto contract = with_header_selector("routes: [get /widgets/1?full=yes]");
  const auto& endpoint = contract.endpoints.at(0);
  EXPECT_EQ(endpoint.name, "GET /widgets/1");
  EXPECT_EQ(endpoint.query, (std::vector<Field>{{"full", "yes"}}));
  EXPECT_TRUE(endpoint.versioned);
  EXPECT_FALSE(endpoint.requires_api_key || endpoint.status || endpoint.response.schema || contract.echo ||
               contract.auth);
  EXPECT_EQ(contract.selectors.at(0).label, "header");
}

TEST(Load, VersionsKeepTheirTextInJson) {
  const auto contract = parse_contract(
      "api.json",
      R"({"pinproof": 1, "versions": {"scheme": "major.minor", "supported": [1.10, 1.1]}, "select": [{"query": "v"}]})");
  EXPECT_EQ(contract.versions.supported.floor().text, "1.1");
  EXPECT_EQ(contract.versions.supported.current({}).text, "1.10");
}

TEST(Load, AResourceMakesItsEndpoints) {
  const auto contract = with_header_selector(R"(
resources:
  post: {path: /posts/, operations: [list, read], actions: {pin: {}}}
  comment: {path: "/posts/{id}/comments", operations: [read, delete]}
)");
  EXPECT_THAT(endpoint_names_of(contract),
              ElementsAre("GET /posts/", "GET /posts/{id}/", "POST /posts/{id}/pin/",
                          "GET /posts/{id}/comments/{comment_id}", "DELETE /posts/{id}/comments/{comment_id}"));
  EXPECT_EQ(contract.endpoints[0].response.nested.at(0).at.text(), "/*");
  const auto& read = contract.endpoints[3];
  ASSERT_EQ(read.records.size(), 2U);
  EXPECT_EQ(read.records[0].resource, "post");
  EXPECT_EQ(read.records[1].name, "comment_id");
  EXPECT_THAT(read.unresolved_parameters, ElementsAre("comment_id"));
  EXPECT_TRUE(contract.endpoints[4].response.nested.empty());
}

TEST(Load, ABodyReplacesTheRecordThatACreateReturns) {
  const auto contract = with_header_selector(R"(
resources: {a: {path: /a}, b: {path: /b}}
routes:
  POST /a: {body: {ok: true}}
  POST /b: {body: {ok: true}, returns: {/made: b}}
  POST /c: {creates: a}
)");
  EXPECT_TRUE(contract.endpoint("POST /a")->response.nested.empty());
  EXPECT_EQ(contract.endpoint("POST /a")->request.nested.at(0).resource, "a");
  EXPECT_EQ(contract.endpoint("POST /b")->response.nested.at(0).at.text(), "/made");
  EXPECT_EQ(contract.endpoint("POST /c")->resource, "a");
  EXPECT_EQ(contract.endpoint("POST /c")->response.nested.at(0).resource, "a");
}

TEST(Load, AReferenceMayUseOtherParameterNames) {
  const auto contract = with_header_selector(R"(
resources: {a: {path: /a}}
changes: {2: [{route: "delete  /a/{key}", status: {from: 200, to: 204}}]}
)");
  EXPECT_EQ(contract.changes.at(0).owner, "DELETE /a/{id}");
  EXPECT_EQ(contract.endpoint("DELETE /a/{id}")->status, 204);
}

TEST(Load, APrefixMayBeConcreteAPlaceholderOrAbsent) {
  const auto contract = with_path_selector(R"(
routes:
  GET /a: {}
  GET /api/v{version}/b: {}
  GET /api/v1/c: {}
  GET /api/videos: {}
  GET /api/v1/health: {versioned: false}
deprecations:
  - {route: GET /api/v1/a, announced: 2026-01-01, sunset: 2026-06-01}
  - {route: "GET /api/v{version}/a", announced: 2026-01-01}
  - {route: GET /c, announced: 2026-01-01}
)");
  EXPECT_THAT(endpoint_names_of(contract),
              ElementsAre("GET /a", "GET /b", "GET /api/v1/c", "GET /api/videos", "GET /api/v1/health"));
  const auto one = Scheme{}.numbered(1);
  const auto two = Scheme{}.numbered(2);
  EXPECT_EQ(contract.endpoints[2].path.text, "/c");
  EXPECT_TRUE(contract.has_endpoint_at(contract.endpoints[2], one));
  EXPECT_FALSE(contract.has_endpoint_at(contract.endpoints[2], two));
  EXPECT_EQ(contract.endpoints[4].path.text, "/api/v1/health");
  EXPECT_EQ(contract.deprecation_of(&contract.endpoints[0], one), &contract.deprecations[0]);
  EXPECT_EQ(contract.deprecation_of(&contract.endpoints[0], two), &contract.deprecations[1]);
  EXPECT_EQ(contract.deprecation_of(&contract.endpoints[1], one), nullptr);
  EXPECT_EQ(contract.deprecations[2].endpoint, "GET /api/v1/c");
}

TEST(Load, TwoResourcesMayShareAPathUnderTwoPrefixes) {
  const auto contract = with_path_selector(R"(
resources: {old: {path: /api/v1/keys}, new: {path: /api/v2/keys}}
routes: ["GET /api/v2/keys/{key}/uses"]
)");
  EXPECT_EQ(contract.endpoint("GET /api/v1/keys/{id}")->records.at(0).resource, "old");
  EXPECT_EQ(contract.endpoint("GET /api/v2/keys/{key}/uses")->records.at(0).resource, "new");
}

TEST(Load, ADeprecationDeclaresItsEndpoint) {
  const auto contract = with_header_selector(R"(
routes: [GET /v2/drafts]
deprecations: [{route: GET /v1/drafts, announced: 2026-04-01}]
)");
  EXPECT_THAT(endpoint_names_of(contract), ElementsAre("GET /v2/drafts", "GET /v1/drafts"));
}

TEST(Load, ASuiteGivesItsRulesAndNotItsEndpoints) {
  const auto contract = parse_contract("api.yaml", R"(pinproof: 1
extends: nevermined
versions: {supported: [2.0]}
echo: {source: null}
auth: {header: Key}
)");
  EXPECT_THAT(endpoint_names_of(contract), ElementsAre("GET /api/v1/meta/versions"));
  EXPECT_TRUE(contract.versions.scheme.v_prefix);
  EXPECT_EQ(contract.echo->header, "Nevermined-Version");
  EXPECT_EQ(contract.echo->source_header, "");
  EXPECT_EQ(contract.sections.at("echo").text(), "api.yaml:4:1");
  EXPECT_EQ(contract.sections.at("select").source->name, "suites/nevermined/rules.yaml");
}

TEST(Load, PathsAreRelativeToTheFileThatContainsThem) {
  const ScratchFolder folder;
  write_file(folder / "base/checks/a.yaml", "");
  write_file(folder / "base/schemas.yaml", "a: {required: [id]}");
  write_file(folder / "base/base.yaml", R"(pinproof: 1
versions: {scheme: major, supported: 1}
select: {header: V}
scenarios: checks
routes:
  GET /a: {schema: {$ref: "schemas.yaml#/a"}, body: {old: 1}}
  GET /b: {}
)");
  write_file(folder / "api.yaml",
             "{pinproof: 1, extends: base/base.yaml, routes: {GET /a: {body: {new: 1}}, GET /b: null}}");
  const auto contract = load_contract(folder / "api.yaml");
  EXPECT_THAT(contract.scenarios, ElementsAre(folder / "base/checks"));
  EXPECT_THAT(endpoint_names_of(contract), ElementsAre("GET /a"));
  EXPECT_EQ(contract.endpoints[0].body->dump(), R"({"new":1})");
  EXPECT_THAT(contract.endpoints[0].response.schema->dump(), testing::HasSubstr(R"("required":["id"])"));
}

TEST(Load, AnUnknownNameSuggestsASuite) {
  EXPECT_EQ(input_error_from([] { load_contract("nevermind"); }),
            "there is no suite or file 'nevermind': did you mean 'nevermined'?");
}

}  // namespace
}  // namespace pinproof
