#include <gmock/gmock.h>

#include "formats/text/files.hpp"
#include "harness/scenario/scenario.hpp"

namespace pinproof::harness {
namespace {

template <typename Entry>
std::vector<std::string> undocumented(const std::vector<Entry>& entries, const std::string& page) {
  const auto text = read_file(page);
  std::vector<std::string> names;
  for (const auto& entry : entries) {
    const bool is_a_promise = entry.name.starts_with("promises.");
    if (!is_a_promise && text.find("`" + entry.name + "`") == std::string::npos) names.push_back(entry.name);
  }
  return names;
}

TEST(ScenarioManual, HasEveryWordOfTheLanguage) {
  const std::string page = "docs/scenarios.md";
  EXPECT_THAT(undocumented(all_sets(), page), testing::IsEmpty());
  EXPECT_THAT(undocumented(all_features(), page), testing::IsEmpty());
  EXPECT_THAT(undocumented(vocabulary().assertions, page), testing::IsEmpty());
  EXPECT_THAT(undocumented(vocabulary().invariants, page), testing::IsEmpty());
}

TEST(ScenarioManual, ListsEveryOldName) {
  const auto text = read_file("docs/scenarios.md");
  for (const auto& [kind, old_name, name] : all_aliases()) {
    EXPECT_THAT(text, testing::HasSubstr("`" + std::string(old_name) + "` → `" + std::string(name) + "`"));
  }
}

}  // namespace
}  // namespace pinproof::harness
