// Checks that schemas/scenario.schema.json agrees with the loader.
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "contract/builtin.hpp"
#include "formats/schema/schema.hpp"
#include "formats/text/files.hpp"
#include "formats/text/testing.hpp"
#include "formats/text/text.hpp"
#include "harness/scenario/scenario.hpp"

namespace pinproof::harness {
namespace {

const Json& scenario_schema() {
  static const Json schema = load_document("schemas/scenario.schema.json").to_json();
  return schema;
}

const Json& definition(const char* name) { return scenario_schema().at("definitions").at(name); }

std::vector<std::string> keys_of_definition(const char* name) {
  std::vector<std::string> keys;
  for (const auto& member : definition(name).at("properties").items()) keys.push_back(member.key());
  return keys;
}

/// The current names, and the old names of that kind.
template <typename Entry>
auto are_the_names_of(const std::vector<Entry>& entries, std::string_view kind) {
  auto names = collect(entries, &Entry::name);
  for (const auto& alias : all_aliases()) {
    if (alias.kind != kind) continue;
    EXPECT_THAT(names, testing::Contains(alias.name));
    names.emplace_back(alias.old_name);
  }
  return testing::UnorderedElementsAreArray(names);
}

TEST(ScenarioSchema, AcceptsTheBuiltInScenariosAndTheReleasedOnes) {
  const auto schema = Schema::compile(scenario_schema());
  std::vector<std::string> paths{"tests/frozen/scenarios-1.yaml"};
  for (const auto& file : builtin_files()) {
    if (file.path.starts_with("scenarios/")) paths.emplace_back(file.path);
  }
  for (const auto& file : std::filesystem::directory_iterator("tests/released/scenarios")) {
    paths.push_back(file.path().string());
  }
  for (const auto& path : paths) {
    for (const auto& document : parse_documents(path, read_file(path))) {
      EXPECT_TRUE(schema.validate(document.to_json()).empty()) << document.place().text();
    }
  }
  EXPECT_FALSE(schema.validate(*parse_json(R"({"id": "a", "steps": [{"send": {"gte": "/"}}]})")).empty());
}

TEST(ScenarioSchema, HasTheSameVocabulary) {
  using Names = std::vector<std::string>;
  EXPECT_THAT(definition("feature").at("enum").get<Names>(), are_the_names_of(all_features(), "feature"));
  EXPECT_THAT(definition("set").at("enum").get<Names>(), are_the_names_of(all_sets(), "set"));
  EXPECT_THAT(definition("invariant").at("enum").get<Names>(), are_the_names_of(vocabulary().invariants, "invariant"));
  EXPECT_THAT(keys_of_definition("expect"), are_the_names_of(vocabulary().assertions, "assertion"));
}

TEST(ScenarioSchema, HasTheSameKeys) {
  for (const auto& [name, frame] : {std::pair("scenario", "{KEY: 1}"), std::pair("step", "{id: a, steps: [{KEY: 1}]}"),
                                    std::pair("send", "{id: a, steps: [{send: {KEY: 1}}]}"),
                                    std::pair("matcher", "{id: a, every_response: {json: {/a: {KEY: 1}}}}")}) {
    const auto mistake_with = [text = frame](const std::string& key) {
      return input_error_from(
          [&] { read_scenario(parse_document("a.yaml", replace_all(text, "KEY", key)), nullptr, {}); });
    };
    auto keys = keys_of_definition(name);
    for (const auto& key : keys) EXPECT_THAT(mistake_with(key), testing::Not(testing::HasSubstr("unknown key")));
    // The loader's hint lists its current keys in order, and counts the keys that it omits.
    std::erase_if(keys,
                  [kind = std::string(name) + " key"](const auto& key) { return current_name(kind, key) != key; });
    EXPECT_THAT(mistake_with("zzzzzzzz"), testing::EndsWith(suggest("zzzzzzzz", keys)));
  }
}

}  // namespace
}  // namespace pinproof::harness
