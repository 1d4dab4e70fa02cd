#include "compat/finder/schemas/schema_graph.hpp"

#include <random>

#include <gmock/gmock.h>

#include "compat/examples_test.hpp"
#include "formats/text/text.hpp"

namespace pinproof::compat {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

Lines schema_differences(Side side, const std::string& before, const std::string& after,
                         const std::string& named = "") {
  return differences_between(api_carrying(side, before, named), api_carrying(side, after, named));
}

struct SchemaCase {
  std::string before;
  std::string after;
  /// Without the side. `reversed` is the kind that the opposite change has.
  std::string found;
  std::string reversed;
};

const std::vector<SchemaCase> schema_cases{
    {"{type: string}", "{type: integer}", "type-changed: body was string, is now integer", "type-changed"},
    {"{type: integer}", "{type: number}", "type-widened: body was integer, is now number", "type-narrowed"},
    {"{type: string}", "{type: [string, boolean]}", "type-widened: body was string, is now boolean or string",
     "type-narrowed"},
    {"{properties: {a: {}}, nullable: true}", "{}", "type-widened: body was object, is now anything", "type-narrowed"},
    {"{type: string}", "{type: string, nullable: true}", "nullability-widened: body may also be null",
     "nullability-narrowed"},
    {"{format: int32}", "{format: int64}", "format-widened: body has format int64, not int32", "format-narrowed"},
    {"{format: date}", "{format: date-time}", "format-changed: body has format date-time, not date", "format-changed"},
    {"{enum: [a, b]}", "{enum: [c, b, a]}", "enum-widened: body may also be \"c\"", "enum-narrowed"},
    {"{type: string, maxLength: 9}", "{enum: [a]}", "enum-narrowed: body is now limited to \"a\"",
     "constraint-widened"},
    {"{const: 1}", "{enum: [2]}", "constant-changed: body was 1, is now 2", "constant-changed"},
    {"{maxLength: 5}", "{maxLength: 9}", "bound-widened: body has maxLength 9, not 5", "bound-narrowed"},
    {"{minimum: 0.5}", "{exclusiveMinimum: 0.5}", "bound-narrowed: body has minimum 0.5 (exclusive), not 0.5",
     "bound-widened"},
    {"{type: array}", "{type: array, minItems: 1}", "bound-narrowed: body has gained minItems 1", "bound-widened"},
    {"{type: string, maximum: 9}", "{type: string, maximum: 5}", "bound-narrowed: body has maximum 5, not 9",
     "bound-widened"},
    {"{}", "{pattern: ^a}", "pattern-narrowed: body has gained pattern ^a", "pattern-widened"},
    {"{pattern: ^a}", "{pattern: ^b}", "pattern-changed: body has pattern ^b, not ^a", "pattern-changed"},
    {"{multipleOf: 0.1}", "{multipleOf: 0.3}", "constraint-narrowed: body has multipleOf 0.3, not 0.1",
     "constraint-widened"},
    {"{}", "{uniqueItems: true}", "constraint-narrowed: body has gained uniqueItems", "constraint-widened"},
    {"{}", "{not: {const: a}}", "constraint-narrowed: body has gained not", "constraint-widened"},
    {"{}", "{dependentRequired: {a: [b]}}", "constraint-narrowed: body has gained dependentRequired a: b",
     "constraint-widened"},
    {"{if: {const: 1}, then: {maximum: 2}}", "{if: {const: 1}, then: {maximum: 1}}",
     "bound-narrowed: body(then) has maximum 1, not 2", "bound-widened"},
    {"{type: object}", "{properties: {a: {}}}", "optional-property-added: body.a is new", "optional-property-removed"},
    {"{type: object}", "{properties: {a: {}}, required: [a]}", "required-property-added: body.a is new",
     "required-property-removed"},
    {"{type: object}", "{required: [a]}", "required-property-added: body.a is new", "property-made-optional"},
    {"{properties: {a: {}}}", "{allOf: [{properties: {a: {}}}, {required: [a]}]}",
     "property-made-required: body.a is now required", "property-made-optional"},
    {"{type: object}", "{additionalProperties: false}",
     "extra-properties-narrowed: body no longer allows other properties", "extra-properties-widened"},
    {"{type: object}", "{additionalProperties: {type: string}}", "type-narrowed: body.* was anything, is now string",
     "type-widened"},
    {"{items: {type: string}}", "{items: {type: object}}", "type-changed: body[] was string, is now object",
     "type-changed"},
    {"{type: array}", "{prefixItems: [{type: string}]}", "type-narrowed: body[0] was anything, is now string",
     "type-widened"},
    {"{anyOf: [{properties: {k: {const: a}}}]}",
     "{anyOf: [{properties: {k: {const: b}}}, {properties: {k: {const: a}}}]}",
     "variants-widened: body may also be k = \"b\"", "variants-narrowed"},
    {"{oneOf: [{type: object}]}", "{oneOf: [{type: object}], discriminator: {propertyName: k}}",
     "discriminator-changed: body has the discriminator k, not nothing", "discriminator-changed"},
    {"{}", "{default: 1}", "default-added: body now defaults to 1", "default-removed"},
    {"{default: a}", "{default: b}", "default-changed: body defaults to \"b\", not \"a\"", "default-changed"},
    {"{type: string}", "{$ref: 'https://example.com/a'}",
     "remote-schema-changed: body now refers to https://example.com/a", "remote-schema-changed"},
};

TEST(Schemas, EachChangeIsFoundOnBothSidesAndInReverse) {
  for (const auto side : {Side::request, Side::response}) {
    for (const auto& [before, after, found, reversed] : schema_cases) {
      EXPECT_THAT(schema_differences(side, before, after), ElementsAre(rule_id(side, found)));
      EXPECT_THAT(schema_differences(side, after, before),
                  ElementsAre(testing::StartsWith(rule_id(side, reversed) + ":")))
          << found;
    }
  }
}

TEST(Schemas, AnEquivalentSchemaIsNoChange) {
  const std::string named = "Id: {type: string, default: x}, Base: {properties: {a: {type: string}}, required: [a]}";
  const std::vector<std::pair<std::string, std::string>> spellings{
      {"{type: string, default: x, description: An id}", reference_to("Id")},
      {"{nullable: true, allOf: [" + reference_to("Id") + "]}",
       "{anyOf: [{type: 'null'}, " + reference_to("Id") + "]}"},
      {"{type: string, x-nullable: true}", "{type: [string, 'null']}"},
      {"{type: [string, integer], maxLength: 3}", "{oneOf: [{type: integer}, {type: string, maxLength: 3}]}"},
      {"{type: number}", "{type: [integer, number]}"},
      {"{type: string, enum: [1, b]}", "{oneOf: [{const: b}, {const: '1'}]}"},
      {"{enum: [1.0, {a: 1, b: 2}]}", "{enum: [{b: 2, a: 1}, 1]}"},
      {"{minimum: 1, exclusiveMinimum: true}", "{exclusiveMinimum: 1.0}"},
      {"{type: integer, exclusiveMaximum: 10}", "{type: integer, maximum: 9}"},
      {"{type: string}", "{type: string, minLength: 0, pattern: .*, format: password, maxItems: 1}"},
      {"{type: object}", "{type: object, additionalProperties: {}}"},
      {"{type: object, required: [a], properties: {a: {type: string}, b: {}}}",
       "{allOf: [" + reference_to("Base") + ", {properties: {b: {}}}]}"},
      {"{allOf: [" + reference_to("Base") + "], properties: {b: {}}}",
       "{allOf: [" + reference_to("Base") + ", {properties: {b: {}}}]}"},
      {"{properties: {a: {}}, oneOf: [{required: [b]}, {required: [c]}]}",
       "{oneOf: [{properties: {a: {}}, required: [c]}, {properties: {a: {}}, required: [b]}]}"},
      {"{anyOf: [{items: {type: string}}, {items: {type: integer}}]}",
       "{anyOf: [{items: {type: integer}}, {items: {type: string}}]}"},
  };
  for (const auto side : {Side::request, Side::response}) {
    for (const auto& [one, other] : spellings) {
      EXPECT_THAT(schema_differences(side, one, other, named), IsEmpty()) << one;
      EXPECT_THAT(schema_differences(side, other, one, named), IsEmpty()) << one;
    }
  }
}

TEST(Schemas, APropertyCountsOnlyWhereItIsSent) {
  const auto* before = "{properties: {secret: {}}}";
  const auto* after = "{required: [id], properties: {id: {readOnly: true}, secret: {writeOnly: true}}}";
  EXPECT_THAT(schema_differences(Side::request, before, after), IsEmpty());
  EXPECT_THAT(schema_differences(Side::response, before, after),
              ElementsAre("response/required-property-added: body.id is new",
                          "response/optional-property-removed: body.secret is now write-only"));
}

TEST(Schemas, SomeChangesConcernOneSideOnly) {
  const auto request = [](const char* before, const char* after) {
    return schema_differences(Side::request, before, after);
  };
  EXPECT_THAT(request("{properties: {name: {}}}", "{properties: {name: {}}, required: [nmae]}"),
              ElementsAre("request/required-name-added: body.nmae is now required, but is not among the properties"));
  EXPECT_THAT(request("{allOf: [{properties: {a: {}}}, {minProperties: 1}]}",
                      "{allOf: [{properties: {a: {}}}, {minProperties: 1}, {properties: {b: {}}}]}"),
              ElementsAre("request/all-of-added: body must also meet another member of allOf",
                          "request/optional-property-added: body.b is new"));
  EXPECT_THAT(request("{required: [a, b]}", "{oneOf: [{required: [a]}, {required: [b]}]}"),
              testing::Contains(testing::StartsWith("request/variants-overlap")));
  EXPECT_THAT(request("{required: [a]}", "{oneOf: [{required: [a]}, {required: [b]}]}"),
              ElementsAre("request/variants-widened: body may also be a kind of object"));
  EXPECT_THAT(schema_differences(Side::response, "{x-extensible-enum: [a]}", "{x-extensible-enum: [a, b]}"),
              ElementsAre("response/open-enum-widened: body may also be \"b\""));
}

TEST(Schemas, AnInheritedChangeIsOneFindingUnderItsOwnName) {
  const auto api = [](const std::string& base) {
    return api_carrying(Side::response, reference_to("Pet"),
                        fmt::format("Pet: {{{0}, oneOf: [{1}, {2}]}}, Cat: {{allOf: [{3}, {{required: [c]}}]}}, Dog: "
                                    "{{allOf: [{3}, {{required: [d]}}]}}",
                                    base, reference_to("Cat"), reference_to("Dog"), reference_to("Pet")));
  };
  EXPECT_THAT(differences_between(api("properties: {name: {}}"), api("type: object")),
              ElementsAre("response/optional-property-removed: Pet.name is gone"));
}

TEST(Schemas, ADiscriminatorLeadsToSubtypesThatNothingRefersTo) {
  const auto api = [](const std::string& lives) {
    return api_carrying(Side::response, reference_to("Pet"),
                        fmt::format("Pet: {{type: object, discriminator: {{propertyName: k}}}}, Cat: {{allOf: [{}, "
                                    "{{properties: {{lives: {{type: {}}}}}}}]}}",
                                    reference_to("Pet"), lives));
  };
  EXPECT_THAT(differences_between(api("integer"), api("string")),
              ElementsAre("response/type-changed: Cat.lives was integer, is now string"));
}

TEST(Schemas, VariantsArePairedByTagWhenTheirNamesAreSwapped) {
  const auto api = [](const char* first, const char* second) {
    return api_carrying(
        Side::response, fmt::format("{{oneOf: [{}, {}]}}", reference_to("A"), reference_to("B")),
        fmt::format("A: {{properties: {{k: {{const: {}}}}}}}, B: {{properties: {{k: {{const: {}}}}}}}", first, second));
  };
  EXPECT_THAT(differences_between(api("cat", "dog"), api("dog", "cat")), IsEmpty());
}

TEST(Schemas, ManyChoicesInOneSchemaDoNotMultiply) {
  const auto crossed = [](int limit) {
    Lines choices;
    for (int i = 0; i < 30; ++i) {
      choices.push_back(
          fmt::format("{{anyOf: [{{required: [a{}]}}, {{type: object, maxProperties: {}}}]}}", i, i == 7 ? limit : 9));
    }
    return fmt::format("{{allOf: [{}]}}", join(choices, ", "));
  };
  EXPECT_THAT(schema_differences(Side::request, crossed(9), crossed(8)),
              ElementsAre("request/bound-narrowed: body has maxProperties 8, not 9"));
}

TEST(Schemas, ALongChainOfReferencesDoesNotOverflowTheStack) {
  constexpr int length = 5000;
  std::string named;
  for (int i = 0; i < length; ++i) {
    named += fmt::format("S{}: {{items: {}}},\n ", i, reference_to(fmt::format("S{}", i + 1)));
  }
  const auto api = [&](const char* type) {
    return api_carrying(Side::request, reference_to("S0"), fmt::format("{}S{}: {{type: {}}}", named, length, type));
  };
  EXPECT_THAT(differences_between(api("string"), api("boolean")),
              ElementsAre("request/type-changed: S5000 was string, is now boolean"));
}

/// Schemas that refer to each other at random, and an operation that answers with each.
class SchemaWeb {
 public:
  static constexpr std::size_t size = 12;

  explicit SchemaWeb(std::mt19937& random) {
    for (auto& targets : links_) targets = {random() % size, random() % size};
  }

  std::string document(std::size_t changed, const std::string& prefix) const {
    Lines paths;
    Lines schemas;
    const auto name = [&](std::size_t i) { return fmt::format("{}{}", prefix, i); };
    for (std::size_t i = 0; i < size; ++i) {
      paths.push_back(fmt::format("/{}: {{get: {{responses: {{200: {}}}}}}}", i, json_content(reference_to(name(i)))));
      schemas.push_back(fmt::format(
          "{}: {{properties: {{id: {{type: {}}}, one: {{anyOf: [{{type: string}}, {}]}}, many: {{items: {}}}}}}}",
          name(i), i == changed ? "boolean" : "string", reference_to(name(links_[i][0])),
          reference_to(name(links_[i][1]))));
    }
    return fmt::format("paths: {{{}}}\ncomponents: {{schemas: {{{}}}}}", join(paths, ", "), join(schemas, ", "));
  }

  std::size_t count_reaching(std::size_t target) const {
    std::set<std::size_t> reaching{target};
    for (std::size_t i = 0; i < size * size; ++i) {
      if (reaching.contains(links_[i % size][0]) || reaching.contains(links_[i % size][1])) reaching.insert(i % size);
    }
    return reaching.size();
  }

 private:
  std::array<std::array<std::size_t, 2>, size> links_{};
};

TEST(Schemas, InAnyCyclicGraphOneChangeIsOneFindingWithTheRightCount) {
  std::mt19937 random(5);
  for (int round = 0; round < 25; ++round) {
    const SchemaWeb web(random);
    const auto changed = random() % SchemaWeb::size;
    const auto original = web.document(SchemaWeb::size, "S");
    ASSERT_THAT(differences_between(original, web.document(SchemaWeb::size, "Renamed")), IsEmpty());
    const auto found = find_differences(api_from(original), api_from(web.document(changed, "S")));
    ASSERT_EQ(found.size(), 1);
    EXPECT_EQ(found[0].subject, fmt::format("S{}.id", changed));
    EXPECT_EQ(found[0].all_uses().size(), web.count_reaching(changed));
  }
}

}  // namespace
}  // namespace pinproof::compat
