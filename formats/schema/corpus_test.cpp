#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <functional>

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "formats/schema/schema.hpp"
#include "formats/text/files.hpp"

namespace pinproof {
namespace {

/// Runs the required cases of the public JSON Schema Test Suite.
class SchemaCorpus : public testing::Test {
 protected:
  struct Tally {
    int passed = 0;
    int excluded = 0;
  };

  void SetUp() override {
    const char* corpus = std::getenv("PINPROOF_CORPUS");
    folder_ = std::filesystem::path(corpus != nullptr ? corpus : "../shared/corpus") / "json-schema";
    if (!std::filesystem::exists(folder_)) GTEST_SKIP() << folder_ << " is absent; set PINPROOF_CORPUS";
  }

  /// A case is excluded by its content, never by its result: it is in the file on remote references or on vocabularies,
  /// refers to a metaschema, or uses `$dynamicRef` or the remote documents made for that.
  static bool is_excluded(const std::string& file, const Json& schema) {
    const auto text = dump_json(schema);
    const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
    return file == "refRemote" || file == "vocabulary" || has(R"("$ref":"http://json-schema.org/)") ||
           has(R"("$ref":"https://json-schema.org/)") || has("$dynamicRef") ||
           (file == "dynamicRef" && has("localhost:1234"));
  }

  /// `prepare` turns a case's schema into the one to compile.
  Tally run(const std::string& draft, const std::function<Json(Json)>& prepare) const {
    Tally tally;
    for (const auto& entry : std::filesystem::directory_iterator(folder_ / draft)) {
      const auto file = entry.path().stem().string();
      for (const auto& group : Json::parse(read_file(entry.path()))) {
        SCOPED_TRACE(file + ": " + plain_text(group["description"]));
        if (is_excluded(file, group["schema"])) {
          tally.excluded += static_cast<int>(group["tests"].size());
        } else {
          EXPECT_NO_THROW(tally.passed += passes(Schema::compile(prepare(group["schema"])), group["tests"]));
        }
      }
    }
    return tally;
  }

  static int passes(const Schema& schema, const Json& cases) {
    int count = 0;
    for (const auto& each : cases) {
      const bool valid = each["valid"].get<bool>();
      const bool agrees = schema.validate(each["data"]).empty() == valid;
      EXPECT_TRUE(agrees) << each["description"];
      EXPECT_TRUE(!valid || schema.validate(each["data"], {true, true, true, true}).empty())
          << "leniency fails " << each["description"];
      count += agrees ? 1 : 0;
    }
    return count;
  }

  static Json as_draft4(Json schema) {
    schema["$schema"] = "http://json-schema.org/draft-04/schema#";
    return schema;
  }

  static Json bundled(const Json& schema) { return read_schema(parse_document("case.json", dump_json(schema))); }

 private:
  std::filesystem::path folder_;
};

TEST_F(SchemaCorpus, Draft4) {
  const auto tally = run("draft4", as_draft4);
  EXPECT_EQ(tally.passed, 597);
  EXPECT_EQ(tally.excluded, 21);
}

TEST_F(SchemaCorpus, Draft2020) {
  const auto tally = run("draft2020-12", std::identity());
  EXPECT_EQ(tally.passed, 1213);
  EXPECT_EQ(tally.excluded, 86);
}

TEST_F(SchemaCorpus, ReadingASchemaKeepsItsMeaning) {
  EXPECT_EQ(run("draft4", [](Json schema) { return bundled(as_draft4(std::move(schema))); }).passed, 597);
  EXPECT_EQ(run("draft2020-12", bundled).passed, 1213);
}

}  // namespace
}  // namespace pinproof
