#include <gtest/gtest.h>

#include "contract/shapes/testing.hpp"

namespace pinproof {
namespace {

TEST(Shapes, FollowAChainOfRenamesWithoutASchema) {
  const auto w = TestEndpoint::widget("", "2: {resource: w, rename: /a, to: b}, 3: {resource: w, rename: /b, to: c}");
  EXPECT_EQ(w.response("1", "{a: 1, b: 1, c: 1}"), "");
  EXPECT_EQ(w.response("1", "{c: 1}"), "/a is missing; the body has /c, which replaces it only in 3");
  EXPECT_EQ(w.response("2", "{b: null}"), "");
  EXPECT_EQ(w.response("4", "{a: 1, c: 1}"), "/a is still there; it became /c in 2");
  EXPECT_EQ(w.response("4", "[]"), "is an array, not an object");
}

TEST(Shapes, LetANameBeUsedAgain) {
  const auto w = TestEndpoint::widget("schema: {required: [a, b], properties: {a: {type: string}, b: {type: integer}}}",
                                      "2: {resource: w, rename: /a, to: b}, 3: {resource: w, add: /a}");
  EXPECT_EQ(w.response("1", "{a: 1}"), "");
  EXPECT_EQ(w.response("1", "{a: x}"), "/a is a string, not an integer");
  EXPECT_EQ(w.response("2", "{a: 1, b: 1}"), "/a is there already; it comes only in 3");
  EXPECT_EQ(w.response("3", "{a: x, b: 1}"), "");
}

TEST(Shapes, FollowAParentThatMoved) {
  const auto w = TestEndpoint::widget("", R"(2: {resource: w, remove: /p/*/x, was: 0.5},
    3: {resource: w, move: /p, to: /q/r}, 4: {resource: w, add: /q/r/*/y})");
  EXPECT_EQ(w.response("1", "{p: [{x: 1}, null]}"), "");
  EXPECT_EQ(w.response("1", "{p: [{x: null, y: 1}]}"),
            "/p/0/x is null; it is a number until 2 | /p/0/y is there already; it comes only in 4");
  EXPECT_EQ(w.response("4", "{q: {r: [{x: 1, y: 1}]}}"), "/q/r/0/x is still there; it went in 2");
  EXPECT_EQ(w.response("4", "{q: null}"), "");
  EXPECT_EQ(w.response("4", "{}"), "/q/r is missing; it is there from 3 on");
}

TEST(Shapes, ExpectAnOptionalFieldOnlyIfItsOtherNameIsPresent) {
  const auto listed = TestEndpoint::widget("schema: {properties: {b: {}}}", "2: {resource: w, rename: /a, to: b}");
  const auto marked = TestEndpoint::widget("", "2: {resource: w, rename: /a, to: b, optional: true}");
  for (const auto* w : {&listed, &marked}) {
    EXPECT_EQ(w->response("1", "{}"), "");
    EXPECT_EQ(w->response("2", "{}"), "");
    EXPECT_TRUE(w->verdict("2", "{}").observed_changes.empty());
    EXPECT_EQ(w->verdict("1", "{a: 1}").observed_changes.size(), 1U);
    EXPECT_EQ(w->response("1", "{b: 1}"), "/a is missing; the body has /b, which replaces it only in 2");
  }
}

TEST(Shapes, AFieldOfAnOptionalParentIsOptionalOutsideIt) {
  const auto* move = "2: {resource: w, move: /x, to: /p/x}";
  const auto absent = TestEndpoint::widget("schema: {properties: {p: {required: [x]}}}", move);
  const auto null =
      TestEndpoint::widget("schema: {required: [p], properties: {p: {nullable: true, required: [x]}}}", move);
  EXPECT_EQ(absent.response("1", "{}"), "");
  EXPECT_EQ(absent.response("2", "{}"), "");
  EXPECT_EQ(null.response("1", "{}"), "");
  EXPECT_EQ(null.response("2", "{p: null}"), "");
  EXPECT_EQ(null.response("2", "{p: {}}"), "/p/x is missing; it is there from 2 on");
}

TEST(Shapes, WrapAndUnwrapAValue) {
  const auto wrap = TestEndpoint::widget(
      "schema: {required: [a], properties: {a: {type: object, required: [b], properties: {b: {type: string}}}}}",
      "2: {resource: w, move: /a, to: /a/b}");
  EXPECT_EQ(wrap.response("1", "{a: x}"), "");
  EXPECT_EQ(wrap.response("2", "{a: {b: x}}"), "");
  EXPECT_EQ(wrap.response("1", "{a: {b: x}}"), "/a is an object, not a string");
  EXPECT_EQ(wrap.response("2", "{a: x}"), "/a is a string, not an object");

  const auto unwrap = TestEndpoint::widget("", "2: {resource: w, move: /a/b, to: /a}");
  EXPECT_EQ(unwrap.response("1", "{a: {b: x}}"), "");
  EXPECT_EQ(unwrap.response("1", "{a: x}"), "/a/b is missing; it is there until 2");
}

TEST(Shapes, FollowChainsOfTypesAndValues) {
  const auto types =
      TestEndpoint::widget("schema: {required: [a], properties: {a: {type: array, items: {type: integer}}}}",
                           R"(2: {resource: w, retype: /a, from: string, to: integer},
    3: {resource: w, retype: /a, from: integer, to: array})");
  EXPECT_EQ(types.response("1", "{a: x}"), "");
  EXPECT_EQ(types.response("2", "{a: 1}"), "");
  EXPECT_EQ(types.response("3", "{a: [1]}"), "");
  EXPECT_EQ(types.response("2", "{a: [1]}"), "/a is an array; it is an integer until 3");

  const auto values = TestEndpoint::widget(
      "", "2: {resource: w, map: /s, values: {a: b}}, 3: {resource: w, map: /s, values: {b: c, x: a}}");
  EXPECT_EQ(values.response("1", "{s: c}"), R"(/s is "c"; that is "a" until 3)");
  EXPECT_EQ(values.response("1", "{s: a}"), "");
  EXPECT_EQ(values.response("3", "{s: a}"), "");
  EXPECT_EQ(values.response("3", "{s: unheard-of}"), "");
  EXPECT_EQ(values.response("2", "{s: a}"), R"(/s is "a"; that is "x" until 3)");
}

TEST(Shapes, EditOneUseOfASharedDefinition) {
  const auto w = TestEndpoint::widget(R"(schema: {
    allOf: [{required: [home]}, {properties: {home: {$ref: '#/$defs/place'}, work: {$ref: '#/$defs/place'}}}],
    $defs: {place: {required: [zip], properties: {zip: {type: string}, near: {$ref: '#/$defs/place'}}}}})",
                                      "2: {resource: w, rename: /home/code, to: zip}");
  EXPECT_EQ(w.response("1", "{home: {code: a, near: {zip: a}}, work: {zip: a}}"), "");
  EXPECT_EQ(w.response("1", "{home: {code: 1}, work: {code: a}}"),
            "/home/code is an integer, not a string | /work/zip is missing");
}

TEST(Shapes, EditEachAlternative) {
  const auto w = TestEndpoint::widget(R"(schema: {oneOf: [
    {required: [kind, pan], properties: {kind: {const: card}}}, {required: [kind], properties: {kind: {const: cash}}}]})",
                                      "2: {resource: w, rename: /number, to: pan}");
  EXPECT_EQ(w.response("1", "{kind: card, number: 1}"), "");
  EXPECT_EQ(w.response("1", "{kind: cash}"), "");
  EXPECT_EQ(w.response("1", "{kind: card}"), "/number is missing");
}

TEST(Shapes, CheckANestedResourceAtItsOlderLocation) {
  const auto w = TestEndpoint::widget(
      "nested: {/owner: p, /parts/*: w}, schema: {properties: {owner: {type: object, required: [name]}}}",
      "2: [{resource: w, rename: /user, to: owner}, {resource: p, rename: /nick, to: name}]", "GET /w/{id}", "  p: {}");
  EXPECT_EQ(w.response("1", "{user: {nick: a}, parts: [{user: {nick: b}}]}"), "");
  EXPECT_EQ(w.response("1", "{parts: [{user: {}}]}"), "/parts/0/user/nick is missing; it is there until 2");
  EXPECT_EQ(w.response("2", "{owner: null}"), "/owner is null, not an object");
  EXPECT_EQ(w.shapes.changes_on(w.endpoint, Direction::response).size(), 2U);
  EXPECT_EQ(w.shapes.locate("w", Direction::response, w.version("1"), *Pointer::parse("/owner/name"))->text(),
            "/user/nick");
}

TEST(Shapes, LetAnEndpointHaveItsOwnChanges) {
  const auto w = TestEndpoint::widget("schema: {required: [a, b]}", "2: {route: 'GET /w/{id}', add: /b}");
  EXPECT_EQ(w.response("1", "{a: 1}"), "");
  EXPECT_EQ(w.response("1", "{}"), "/a is missing");
  EXPECT_EQ(w.response("2", "{a: 1}"), "/b is missing; it is there from 2 on");
}

TEST(Shapes, AListNeedsItsArrayAndHasDataOnlyWithItems) {
  const auto w = TestEndpoint::widget("list: /items", "2: {route: GET /w, rename: /data, to: items}", "GET /w");
  EXPECT_EQ(w.response("1", "{data: [{}]}"), "");
  EXPECT_EQ(w.response("1", "{data: {}}"), "/data is an object, not an array");
  EXPECT_EQ(w.response("2", "{data: []}"), "/items is missing; the body has /data, which it replaced in 2");
  EXPECT_EQ(w.response("2", "{items: [null]}"), "/items/0 is null, not an object");
  EXPECT_TRUE(w.verdict("2", "{items: [{}]}").has_data);
  EXPECT_TRUE(w.verdict("2", "{items: []}").described);
  EXPECT_FALSE(w.verdict("2", "{items: []}").has_data);
  EXPECT_FALSE(TestEndpoint::widget("", "").verdict("1", "{}").described);
}

TEST(Shapes, CheckRequestsMoreStrictlyThanResponses) {
  const std::string schema =
      "{required: [id, b], additionalProperties: false, properties: {id: {readOnly: true}, b: {enum: [new]}}}";
  const auto details = "schema: " + schema + ", request_schema: " + schema;
  const auto* changes = "2: [{resource: w, map: /b, values: {old: new}}, {resource: w, remove: /gone}]";
  const auto create = TestEndpoint::widget(details, changes, "POST /w");
  EXPECT_EQ(create.request("1", "{b: old, gone: 5}"), "");
  EXPECT_EQ(create.request("1", "{b: other, c: 1}"), R"(/b is "other", not "old" | /c is not a known field)");
  EXPECT_EQ(create.request("2", "{b: new, gone: 5}"), "/gone is still there; it went in 2");
  EXPECT_EQ(create.request("2", "{}"), "/b is missing");
  EXPECT_EQ(create.response("2", "{id: 1, b: other, c: 1}"), "");
  EXPECT_EQ(TestEndpoint::widget(details, changes, "PATCH /w/{id}").request("1", "{}"), "");
}

TEST(Shapes, AnUnversionedEndpointHasTheNewestShape) {
  const auto w = TestEndpoint::widget("", "2: {resource: w, rename: /a, to: b}", "GET /top",
                                      "routes: {GET /top: {returns: w, versioned: false}}");
  EXPECT_EQ(w.response("1", "{b: 1}"), "");
  EXPECT_EQ(w.response("1", "{}"), "/b is missing; it is there from 2 on");
  EXPECT_TRUE(w.shapes.changes_on(w.endpoint, Direction::response).empty());
}

TEST(Shapes, ReportWhatAChangeAffects) {
  const auto w = TestEndpoint::widget("schema: {properties: {tags: {items: {properties: {name: {}}}}}}",
                                      "2: {resource: w, add: /a}, 4: {resource: w, move: /x, to: /p/x}", "GET /w");
  const auto changed = [&](const char* version, const char* at, const char* other) {
    return w.shapes.is_changed(w.endpoint, w.version(version), *Pointer::parse(at), w.version(other));
  };
  EXPECT_FALSE(changed("4", "/0/tags/3/name", "3"));
  EXPECT_FALSE(changed("4", "/0/tags/3/colour", "3"));
  EXPECT_TRUE(changed("4", "/*/a/deep", "1"));
  EXPECT_FALSE(changed("4", "/*/a", "2"));
  EXPECT_TRUE(changed("4", "/0/p", "3"));
  EXPECT_FALSE(changed("4", "/0/p/y", "3"));
  EXPECT_TRUE(changed("3", "/0/x", "4"));
}

}  // namespace
}  // namespace pinproof
