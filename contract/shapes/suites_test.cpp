#include <gtest/gtest.h>

#include "contract/shapes/testing.hpp"

namespace pinproof {
namespace {

TEST(SuiteShapes, RemovedFieldsAreNullInOlderVersions) {
  const TestEndpoint read(load_contract("nevermined"), "GET /api/v1/x402/permissions/{permissionHash}");
  EXPECT_EQ(read.response("1.0", "{permissionHash: a, orderLimit: null, planCost: null, creditsPerOrder: null}"), "");
  EXPECT_EQ(read.response("1.0", "{permissionHash: a, orderLimit: '', creditsPerOrder: null}"),
            "/orderLimit is a string; it is null until 1.1 | /planCost is missing; it is there until 1.1");
  EXPECT_EQ(read.response("1.1", "{permissionHash: a, new: 1}"), "");
  EXPECT_EQ(read.response("1.1", "{permissionHash: a, planCost: null}"), "/planCost is still there; it went in 1.1");
}

TEST(SuiteShapes, ARequestMayUseTheNameOfAnotherVersion) {
  const TestEndpoint create(load_contract("nevermined"), "POST /api/v1/protocol/agents/plans");
  const auto* newer = "{plan: {creditsConfig: {onchainMirror: true}}, agent: {}}";
  EXPECT_EQ(create.request("1.0", newer), "");
  EXPECT_EQ(create.request("1.1", "{plan: {creditsConfig: {proofRequired: true}}}"), "");
  EXPECT_EQ(create.request("1.0", "{plan: {creditsConfig: {proofRequired: 1}}}"),
            "/plan/creditsConfig/proofRequired is an integer, not a boolean");

  const auto from_other_versions =
      create.shapes.other_version_fields(create.endpoint, create.version("1.0"), TestEndpoint::body(newer));
  ASSERT_EQ(from_other_versions.size(), 1U);
  EXPECT_EQ(from_other_versions[0].at.text(), "/plan/creditsConfig/onchainMirror");
  EXPECT_EQ(from_other_versions[0].change->version.text, "1.1");
  EXPECT_TRUE(
      create.shapes.other_version_fields(create.endpoint, create.version("1.1"), TestEndpoint::body(newer)).empty());
}

TEST(SuiteShapes, DatesHaveTheShapeOfTheLastChange) {
  const TestEndpoint read(load_contract("ibm-cloud"), "GET /v1/keys/{id}");
  const auto* first = "{id: a, name: b, algorithm: rsa, length: '256', zone_name: z}";
  const auto* second = "{id: a, name: b, algorithm: rsa, length: '256', zone: {name: z}}";
  const auto* third = "{id: a, name: b, type: rsa, length: 256, zone: {name: z}}";
  EXPECT_EQ(read.response("2019-11-18", first), "");
  EXPECT_EQ(read.response("2019-11-19", second), "");
  EXPECT_EQ(read.response("2021-05-31", second), "");
  EXPECT_EQ(read.response("2021-06-01", third), "");
  EXPECT_EQ(read.response("2019-11-19", first),
            "/zone/name is missing; the body has /zone_name, which it replaced in 2019-11-19");
  EXPECT_EQ(read.response("2019-11-18", second),
            "/zone_name is missing; the body has /zone/name, which replaces it only in 2019-11-19");
  EXPECT_EQ(read.response("2021-05-31", third),
            "/algorithm is missing; the body has /type, which replaces it only in 2021-06-01 | "
            "/length is an integer; it is a string until 2021-06-01");
  EXPECT_EQ(read.response("2021-06-01", second),
            "/length is a string; it is an integer from 2021-06-01 on | "
            "/type is missing; the body has /algorithm, which it replaced in 2021-06-01");
}

TEST(SuiteShapes, RenamesShowInNestedResources) {
  const TestEndpoint drafts(load_contract("layers"), "GET /drafts");
  const auto* older = "items: [{id: d, content: {id: c, text: t, approvalStatus: new}}]";
  EXPECT_EQ(drafts.response("1", older), "");
  EXPECT_EQ(drafts.response("2", older),
            "/items/0/content/caption is missing; the body has /text, which it replaced in 2");
  EXPECT_EQ(drafts.response("2", "items: [{id: d, content: {id: c, caption: t, approvalStatus: pending}}]"), "");

  const TestEndpoint templates(load_contract("layers"), "GET /templates");
  EXPECT_EQ(templates.response("1", "items: [{id: t, name: n, ratio: r}]"), "");
  EXPECT_EQ(templates.response("2", "items: [{id: t, name: n, ratio: r, aspectRatio: r}]"),
            "/items/0/ratio is still there; it became /aspectRatio in 2");
}

TEST(SuiteShapes, ARequiredFieldIsRequiredByItsOwnVersionsName) {
  const TestEndpoint create(load_contract("netilion"), "POST /asset/statuses");
  EXPECT_EQ(create.request("1.4.2", "{code: a, name: b}"), "");
  EXPECT_EQ(create.request("2.0.0", "{code: a, label: b, name: b}"), "");
  EXPECT_EQ(create.request("1.4.2", "{code: a, label: b}"),
            "/name is missing; the body has /label, which replaces it only in 2.0.0");
  EXPECT_EQ(create.response("1.4.2", "{id: 1, code: a, name: b, description: null}"), "");
  EXPECT_EQ(create.response("2.0.0", "{id: 1, code: a}"), "/label is missing; it is there from 2.0.0 on");
}

TEST(SuiteShapes, TwoMovesMakeOneParent) {
  const TestEndpoint read(load_contract("railway"), "GET /trains/{number}");
  const auto train = [](const std::string& kind, const std::string& place) {
    return "{number: n, name: n, class: " + kind + ", stops: [], origin: {code: c, name: n, " + place + "}}";
  };
  EXPECT_EQ(read.response("2.3", train("SF", "lat: 1.5, lon: 2")), "");
  EXPECT_EQ(read.response("3.0", train("express", "location: {latitude: 1, longitude: 2}")), "");
  EXPECT_EQ(read.response("2.3", train("express", "lat: a")),
            R"(/class is "express"; that is "EXP" until 3.0 | /origin/lon is missing; it is there until 3.0 | )"
            "/origin/lat is a string, not a number");
  EXPECT_EQ(read.response("3.1", train("SF", "location: {latitude: 1, longitude: 2}")),
            R"(/class is "SF"; that is "superfast" from 3.0 on)");
  EXPECT_EQ(read.verdict("3.0", train("maglev", "lat: 1, lon: 2")).mismatches.size(), 2U);
}

TEST(SuiteShapes, AnArrayBecomesAMap) {
  const TestEndpoint get(load_contract("openstack"), "GET /allocation_candidates");
  const auto with = [](const std::string& request, const std::string& summary = "") {
    return "{allocation_requests: [{" + request + "}], provider_summaries: {p: {resources: {}, " + summary + "}}}";
  };
  const std::string listed = "allocations: [{resource_provider: {uuid: p}, resources: {VCPU: 1}}]";
  const std::string keyed = "allocations: {p: {resources: {VCPU: 1}}}";
  EXPECT_EQ(get.response("1.11", with(listed)), "");
  EXPECT_EQ(get.response("1.12", with(keyed)), "");
  EXPECT_EQ(get.response("1.11", with(keyed)),
            "/allocation_requests/0/allocations is an object; it is an array until 1.12");
  EXPECT_EQ(get.response("1.12", with(listed)),
            "/allocation_requests/0/allocations is an array; it is an object from 1.12 on");
  EXPECT_EQ(get.response("1.11", with("allocations: [{}]")),
            "/allocation_requests/0/allocations/0/resource_provider/uuid is missing | "
            "/allocation_requests/0/allocations/0/resources is missing");

  const std::string tree = "traits: [], parent_provider_uuid: null, root_provider_uuid: p";
  EXPECT_EQ(get.response("1.16", with(keyed, "traits: []")),
            "/provider_summaries/p/traits is there already; it comes only in 1.17");
  EXPECT_EQ(get.response("1.17", with(keyed)), "/provider_summaries/p/traits is missing; it is there from 1.17 on");
  EXPECT_EQ(get.verdict("1.28", with(keyed, tree)).mismatches.size(), 2U);
  EXPECT_EQ(get.response("1.29", with(keyed, tree)), "");
  EXPECT_EQ(get.response("1.34", with(keyed, tree)),
            "/allocation_requests/0/mappings is missing; it is there from 1.34 on");
  EXPECT_EQ(get.response("1.34", with(keyed + ", mappings: {}", tree)), "");
}

TEST(SuiteShapes, MembersAreSortedIntoGroups) {
  const TestEndpoint get(load_contract("openstack"), "GET /usages");
  const auto* grouped = "usages: {unknown: {VCPU: 2, consumer_count: 1}}";
  EXPECT_EQ(get.response("1.37", "usages: {VCPU: 2}"), "");
  EXPECT_EQ(get.response("1.38", grouped), "");
  EXPECT_EQ(get.response("1.38", "usages: {}"), "");
  EXPECT_EQ(get.response("1.37", grouped), "/usages/unknown is a group; there are none until 1.38");
  EXPECT_EQ(get.response("1.38", "usages: {VCPU: 2}"), "/usages/VCPU is an integer; it is an object from 1.38 on");
  EXPECT_EQ(get.response("1.37", "usages: {consumer_count: 1}"),
            "/usages/consumer_count is there already; it comes only in 1.38");
}

TEST(SuiteShapes, AdditionsBeginAtTheirVersion) {
  struct Case {
    const char* endpoint;
    const char* before;
    const char* since;
    const char* older;
    const char* newer;
    std::size_t fields;
  };
  for (const auto& each : {
           Case{"GET /resource_providers/{uuid}", "1.13", "1.14", "{uuid: u, name: n, generation: 0, links: []}",
                "{uuid: u, name: n, generation: 0, links: [], parent_provider_uuid: null, root_provider_uuid: u}", 2},
           Case{"GET /resource_providers/{uuid}/aggregates", "1.18", "1.19", "{aggregates: []}",
                "{aggregates: [], resource_provider_generation: 1}", 1},
           Case{"GET /resource_providers/{uuid}/allocations", "1.27", "1.28", "allocations: {c: {resources: {}}}",
                "allocations: {c: {resources: {}, consumer_generation: 1}}", 1},
           Case{"GET /allocations/{consumer}", "1.11", "1.38", "{allocations: {}}",
                "{allocations: {}, project_id: p, user_id: u, consumer_generation: 1, consumer_type: t}", 4},
       }) {
    SCOPED_TRACE(each.endpoint);
    const TestEndpoint get(load_contract("openstack"), each.endpoint);
    EXPECT_EQ(get.response(each.before, each.older), "");
    EXPECT_EQ(get.response(each.since, each.newer), "");
    EXPECT_EQ(get.verdict(each.before, each.newer).mismatches.size(), each.fields);
    EXPECT_EQ(get.verdict(each.since, each.older).mismatches.size(), each.fields);
  }
}

TEST(SuiteShapes, AStatusChanges) {
  const TestEndpoint create(load_contract("openstack"), "POST /resource_providers");
  const auto older = create.endpoint.at(create.version("1.19"));
  const auto newer = create.endpoint.at(create.version("1.20"));
  EXPECT_EQ(older.status, 201);
  EXPECT_FALSE(older.has_body);
  EXPECT_EQ(newer.status, 200);
  EXPECT_TRUE(newer.has_body);
}

}  // namespace
}  // namespace pinproof
